using System.Text.RegularExpressions;
using OrbitalGrains.Orbits.Text;

namespace OrbitalGrains.Orbits.Elements.Formats;

/// <summary>OMM as lines of <c>KEYWORD = value</c>.</summary>
internal static partial class OmmKvn
{
    /// <summary>Null if the text is not KVN.</summary>
    public static IEnumerable<OmmRecord>? Records(string text, ReadLog log) => TellingLine().IsMatch(text) ? Walk(text, log) : null;

    private static IEnumerable<OmmRecord> Walk(string text, ReadLog log)
    {
        using var lines = new StringReader(text);
        var (record, hasHeader) = ((OmmRecord?)null, false);
        for (var number = 1; lines.ReadLine() is { } line; number++)
        {
            if (PastedText.Clean(line).Split('=', 2, StringSplitOptions.TrimEntries) is not [[not '#', ..] name, var value])
            {
                continue;
            }

            // A message begins with its version. Where that line was left out, it begins when a keyword comes round again.
            var isHeader = name.Equals("CCSDS_OMM_VERS", StringComparison.OrdinalIgnoreCase);
            var keyword = OmmRecord.KeywordOf(name);
            if (isHeader || (keyword is not null && (record is null || (!hasHeader && record.Has(keyword)))))
            {
                if (record is not null)
                {
                    yield return record;
                }

                (record, hasHeader) = (new OmmRecord(number), isHeader);
            }

            if (keyword is not null)
            {
                record?.Set(keyword, value);
            }

            if (keyword is not (null or "MEAN_MOTION_DDOT") && lines.Peek() < 0 && !text.EndsWith('\n'))
            {
                log.Warn(number, "cut_short", $"The file ends within this line, so {keyword} {Quote.Of(value)} may have lost digits.");
            }
        }

        if (record is not null)
        {
            yield return record;
        }
    }

    [GeneratedRegex(@"^[ \t]*(?:CCSDS_OMM_VERS|MEAN_MOTION|ECCENTRICITY)[ \t]*=", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex TellingLine();
}
