using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace OrbitalGrains.Orbits.Elements.Formats;

/// <summary>OMM as a table under a row of keywords. That row tells the separator, and whatever stands above it is a title.</summary>
internal static class OmmCsv
{
    private const int LongestTitleLines = 100;
    private const int MostColumns = 500;
    private const int FewestKeywords = 3;

    /// <summary>Null if the text has no row of keywords.</summary>
    public static IEnumerable<OmmRecord>? Records(string text, ReadLog log)
    {
        using var lines = new StringReader(text);
        var start = 0;
        for (var titleLines = 0; titleLines <= LongestTitleLines && lines.ReadLine() is { } line; titleLines++)
        {
            foreach (var separator in ",;\t|")
            {
                if (KeywordsOf(line.Split(separator, MostColumns)) is not null)
                {
                    return Walk(text[start..], separator, titleLines, log);
                }
            }

            start += line.Length + 1;
        }

        return null;
    }

    private static IEnumerable<OmmRecord> Walk(string table, char separator, int titleLines, ReadLog log)
    {
        using var parser = new CsvParser(new StringReader(table), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            TrimOptions = TrimOptions.Trim,
            IgnoreBlankLines = false,
            BadDataFound = null,
        });
        string?[] header = [];
        for (var line = titleLines + 1; parser.Read(); line += parser.RawRecord.AsSpan().Count('\n'))
        {
            var cells = parser.Record!;
            if (cells.All(string.IsNullOrWhiteSpace))
            {
                continue;
            }

            // Files that were joined repeat the header.
            if (KeywordsOf(cells) is { } keywords)
            {
                header = keywords;
            }
            else if (!parser.RawRecord.AsSpan().ContainsAnyInRange('2', '9'))
            {
                log.Warn(line, "ignored_text", $"{Quote.Of(parser.RawRecord.Trim())} holds no elements, and was ignored.");
            }
            else
            {
                yield return ToRecord(line, header, cells, separator);
            }
        }
    }

    private static OmmRecord ToRecord(int line, string?[] header, string[] cells, char separator)
    {
        var record = new OmmRecord(line) { IsTableRow = true };
        if (cells.Length <= Array.FindLastIndex(header, keyword => keyword is not null))
        {
            record.Fault = $"The row has {cells.Length} of the header's {header.Length} fields. "
                + "It is cut short, or it opens a quote that takes in the rows after it.";
        }
        else if (!cells.Skip(header.Length).All(string.IsNullOrWhiteSpace))
        {
            record.Fault = $"The row has {cells.Length} fields and the header {header.Length}. "
                + $"Put quotes round a value that holds '{separator}'.";
        }

        foreach (var (keyword, cell) in header.Zip(cells))
        {
            if (keyword is not null)
            {
                record.Set(keyword, cell);
            }
        }

        return record;
    }

    private static string?[]? KeywordsOf(string[] cells)
    {
        var keywords = Array.ConvertAll(cells, OmmRecord.KeywordOf);
        return keywords.Count(keyword => keyword is not null) >= FewestKeywords ? keywords : null;
    }
}
