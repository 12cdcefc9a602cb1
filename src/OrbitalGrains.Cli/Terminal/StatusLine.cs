using System.Diagnostics;

namespace OrbitalGrains.Cli.Terminal;

/// <summary>A spinner and a few words on long work, below all other output. It is on standard error, and only on a terminal.</summary>
internal sealed class StatusLine : IDisposable
{
    private const string Spinner = @"|/-\";
    private const string EraseLine = "\r\e[K";
    private const string WrapOff = "\e[?7l";
    private const string WrapOn = "\e[?7h";

    // Work that ends sooner shows nothing.
    private static readonly TimeSpan FirstDrawAfter = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan DrawEvery = TimeSpan.FromMilliseconds(100);

    private static readonly Lock Gate = new();
    private static bool _isDrawn;

    private readonly Stopwatch _age = Stopwatch.StartNew();
    private readonly Timer? _timer;
    private bool _hasEnded;
    private int _frame;

    private StatusLine(string text, bool isShown)
    {
        Text = text;
        _timer = isShown ? new Timer(_ => Draw(), null, FirstDrawAfter, DrawEvery) : null;
    }

    public string Text { get; set; }

    /// <summary>For work that prints its answer at the end.</summary>
    public static StatusLine Show(string text) => new(text, Screen.Error.TakesEscapes);

    /// <summary>For work that prints as it goes. A program that reads those lines may write to the same terminal at any moment.</summary>
    public static StatusLine ShowUnlessPiped(string text) => new(text, Screen.Error.TakesEscapes && !Console.IsOutputRedirected);

    public static async Task<T> WhileAsync<T>(string text, Func<Task<T>> work)
    {
        using var status = Show(text);
        return await work();
    }

    /// <summary>Writes with the status out of the way.</summary>
    public static void Above(Action write)
    {
        lock (Gate)
        {
            if (_isDrawn)
            {
                Screen.Error.Write(EraseLine);
                _isDrawn = false;
            }

            write();
        }
    }

    public void Dispose()
    {
        _timer?.Dispose();
        Above(() => _hasEnded = true);
    }

    private void Draw()
    {
        lock (Gate)
        {
            if (!_hasEnded)
            {
                var line = $"{Spinner[_frame++ % Spinner.Length]} {Screen.Harmless(Text)} ({_age.Elapsed.TotalSeconds:0} s)";
                Screen.Error.Write($"{EraseLine}{WrapOff}{line}{WrapOn}");
                _isDrawn = true;
            }
        }
    }
}
