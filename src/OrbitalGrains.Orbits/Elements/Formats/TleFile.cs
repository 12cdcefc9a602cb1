using System.Text.RegularExpressions;
using OrbitalGrains.Orbits.Text;

namespace OrbitalGrains.Orbits.Elements.Formats;

/// <summary>Pairs up the lines of a TLE file, each pair with the name above it if there is one.</summary>
internal static partial class TleFile
{
    public static void Read(string text, ReadLog log)
    {
        if (!LinesOf(text).Any(line => ElementLine().IsMatch(line.Text)))
        {
            return;
        }

        Line? name = null, first = null;
        foreach (var line in LinesOf(text))
        {
            if (log.HasGivenUp)
            {
                return;
            }

            var kind = ElementLine().IsMatch(line.Text) ? line.Text[0] : '0';
            if (kind == '2')
            {
                AddPair(name, first, line, log);
                (name, first) = (null, null);
            }
            else if (kind == '1' && first is null)
            {
                first = line;
            }
            else
            {
                ReportUnfinished(name, first, log);
                (name, first) = kind == '1' ? (null, line) : (line, (Line?)null);
            }
        }

        ReportUnfinished(name, first, log);
    }

    private static IEnumerable<Line> LinesOf(string text)
    {
        using var reader = new StringReader(text);
        for (var number = 1; reader.ReadLine() is { } raw; number++)
        {
            if (PastedText.Clean(raw) is [not '#', ..] line)
            {
                yield return new Line(number, line);
            }
        }
    }

    private static void AddPair(Line? name, Line? first, Line second, ReadLog log)
    {
        if (first is null)
        {
            log.Skip(second.Number, $"TLE line 2 has no line 1 before it: {Quote.Of(second.Text)}.");
        }
        else
        {
            log.Add(first.Number, warnings => Tle.Parse(first.Text, second.Text, name?.Text, warnings));
        }
    }

    private static void ReportUnfinished(Line? name, Line? first, ReadLog log)
    {
        if (first is not null)
        {
            log.Skip(first.Number, $"TLE line 1 has no line 2 after it: {Quote.Of(first.Text)}.");
        }
        else if (name is not null)
        {
            log.Warn(name.Number, "ignored_text", $"{Quote.Of(name.Text)} has no TLE after it, and was ignored.");
        }
    }

    // A name may begin with a digit too ("1 KUNS"), but is short and has no catalogue number next.
    [GeneratedRegex("^[12] +(?:[A-Za-z0-9][0-9]{4}|.{40})")]
    private static partial Regex ElementLine();

    private sealed record Line(int Number, string Text);
}
