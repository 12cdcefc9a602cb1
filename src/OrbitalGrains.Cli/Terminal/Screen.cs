using System.Globalization;
using System.Text.Json;
using OrbitalGrains.Planning;
using Spectre.Console;

namespace OrbitalGrains.Cli.Terminal;

internal enum Tone
{
    Plain,
    Faint,
    Strong,
    Good,
    Notable,
    Bad,
}

internal sealed record Words(string Text, Tone Tone = Tone.Plain)
{
    public static implicit operator Words(string text) => new(text);
}

/// <summary>Standard output or error. All text is shown as text: none of it is markup, and no control character gets through.</summary>
internal sealed class Screen
{
    private const int PipedWidth = 110;

    // The terminal does the wrapping, so that a long line can be copied whole.
    private const int UnwrappedWidth = 1 << 20;

    private readonly TextWriter _writer;
    private readonly bool _isRedirected;

    // Null when piped, on a dumb terminal, and under NO_COLOR.
    private readonly IAnsiConsole? _terminal;

    private Screen(TextWriter writer, bool isRedirected)
    {
        (_writer, _isRedirected) = (writer, isRedirected);
        if (!isRedirected && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
            && Environment.GetEnvironmentVariable("TERM") != "dumb")
        {
            _terminal = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(writer) });
            _terminal.Profile.Width = UnwrappedWidth;
        }
    }

    public static Screen Out { get; } = new(Console.Out, Console.IsOutputRedirected);

    public static Screen Error { get; } = new(Console.Error, Console.IsErrorRedirected);

    public bool TakesEscapes => _terminal?.Profile.Capabilities.Ansi == true;

    public int Width => !_isRedirected && Console.WindowWidth is > 0 and var width ? width : PipedWidth;

    public static void WriteJson<T>(T value) => WriteBytes([.. JsonSerializer.SerializeToUtf8Bytes(value, Json.Options), (byte)'\n']);

    /// <summary>Writes to standard output as it is.</summary>
    public static void WriteBytes(byte[] bytes) => StatusLine.Above(() =>
    {
        using var output = Console.OpenStandardOutput();
        output.Write(bytes);
    });

    /// <summary>Replaces what could move the cursor, start an escape or turn the direction of writing.</summary>
    public static string Harmless(string text) => string.Concat(text.Select(c =>
        char.GetUnicodeCategory(c) is UnicodeCategory.Control or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator
        || c is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069') ? '\ufffd' : c));

    public void Line(params Words[] line) => StatusLine.Above(() =>
    {
        if (_terminal is null)
        {
            Write($"{Harmless(string.Concat(line.Select(words => words.Text))).TrimEnd()}{Environment.NewLine}");
            return;
        }

        var paragraph = line.Aggregate(new Paragraph(), (whole, words) => whole.Append(Harmless(words.Text), StyleOf(words.Tone)));
        UnlessClosed(() => _terminal.Write(paragraph.Append("\n")));
    });

    /// <summary>For text that holds nothing of a user's, or has been made harmless.</summary>
    public void Write(string text) => UnlessClosed(() => _writer.Write(text));

    /// <summary>A labelled message of one line or more.</summary>
    public void Notice(string label, Tone tone, string message)
    {
        foreach (var (index, text) in message.ReplaceLineEndings("\n").Split('\n').Index())
        {
            Line(index == 0 ? new Words($"{label}: ", tone) : "  ", text);
        }
    }

    public void Warn(string message) => Notice("warning", Tone.Notable, message);

    public void Warn(IEnumerable<Warning>? warnings) => warnings?.ToList().ForEach(warning => Warn(warning.Message));

    private void UnlessClosed(Action write)
    {
        try
        {
            write();
        }
        catch (IOException) when (!_isRedirected)
        {
            // The terminal was closed. Its SIGHUP ends the command in order.
        }
    }

    private static Style StyleOf(Tone tone) => tone switch
    {
        Tone.Faint => new Style(decoration: Decoration.Dim),
        Tone.Strong => new Style(decoration: Decoration.Bold),
        Tone.Good => new Style(Color.Green),
        Tone.Notable => new Style(Color.Yellow),
        Tone.Bad => new Style(Color.Red),
        _ => Style.Plain,
    };
}
