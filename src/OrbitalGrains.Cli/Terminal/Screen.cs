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

    private readonly TextWriter _writer;

    // Null when piped, on a dumb terminal, and under NO_COLOR.
    private readonly IAnsiConsole? _terminal;

    private Screen(TextWriter writer, bool isRedirected)
    {
        _writer = writer;
        if (!isRedirected && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
            && Environment.GetEnvironmentVariable("TERM") != "dumb" && Console.WindowWidth > 0)
        {
            _terminal = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(writer) });
        }
    }

    public static Screen Out { get; } = new(Console.Out, Console.IsOutputRedirected);

    public static Screen Error { get; } = new(Console.Error, Console.IsErrorRedirected);

    public int Width => _terminal?.Profile.Width ?? PipedWidth;

    public static void WriteJson<T>(T value)
    {
        using var output = Console.OpenStandardOutput();
        JsonSerializer.Serialize(output, value, Json.Options);
        output.WriteByte((byte)'\n');
    }

    /// <summary>Replaces what could move the cursor, start an escape or turn the direction of writing.</summary>
    public static string Harmless(string text) => string.Concat(text.Select(c =>
        char.GetUnicodeCategory(c) is UnicodeCategory.Control or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator
        || c is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069') ? '\ufffd' : c));

    public void Line(params Words[] line)
    {
        if (_terminal is null)
        {
            _writer.WriteLine(Harmless(string.Concat(line.Select(words => words.Text))).TrimEnd());
            return;
        }

        var paragraph = new Paragraph();
        foreach (var words in line)
        {
            paragraph.Append(Harmless(words.Text), StyleOf(words.Tone));
        }

        try
        {
            _terminal.Write(paragraph.Append("\n"));
        }
        catch (IOException)
        {
            // The terminal was closed. Its SIGHUP ends the command in order.
        }
    }

    /// <summary>A labelled message of one line or more.</summary>
    public void Notice(string label, Tone tone, string message)
    {
        foreach (var (index, text) in message.ReplaceLineEndings("\n").Split('\n').Index())
        {
            Line(index == 0 ? new Words($"{label}: ", tone) : "  ", text);
        }
    }

    public void Warn(string message) => Notice("warning", Tone.Notable, message);

    /// <summary>On a terminal, keeps a spinner and a status, which the work may set, below the lines that the work writes.</summary>
    public Task<T> WhileAsync<T>(string status, Func<Action<string>, Task<T>> work) => _terminal is null
        ? work(_ => { })
        : _terminal.Status().StartAsync(Markup.Escape(status), context => work(text => context.Status(Markup.Escape(Harmless(text)))));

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
