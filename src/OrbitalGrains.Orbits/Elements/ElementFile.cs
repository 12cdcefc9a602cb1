using System.Text.RegularExpressions;
using OrbitalGrains.Orbits.Elements.Formats;
using OrbitalGrains.Orbits.Text;

namespace OrbitalGrains.Orbits.Elements;

/// <summary>Reads a file of elements: TLE, or OMM as JSON, CSV, XML or KVN. The format is told from the content.</summary>
public static partial class ElementFile
{
    private const string Remedy = "Give TLE text, or OMM as JSON, CSV, XML or KVN.";

    /// <summary>Never throws on bad content: a bad record is skipped and reported, and the rest load.</summary>
    public static ElementFileContent Read(ReadOnlySpan<byte> bytes)
    {
        var log = new ReadLog();
        if (BinaryKindOf(bytes) is { } kind)
        {
            return log.ToContent($"The file is {kind}. {Remedy}");
        }

        var text = TextDecoder.Decode(bytes, out var encodingWarning).ReplaceLineEndings("\n").Replace('\u00A0', ' ');
        text = CodeFence().Replace(text, "");
        if (encodingWarning is not null)
        {
            log.Warn(new ElementWarning("guessed_encoding", encodingWarning));
        }

        if (HtmlPage().IsMatch(text))
        {
            return log.ToContent($"The file is an HTML page, perhaps an error or a login page that was saved in its place. {Remedy}");
        }

        if ((OmmXml.Records(text, log) ?? OmmJson.Records(text, log) ?? OmmKvn.Records(text, log) ?? OmmCsv.Records(text, log)) is { } omm)
        {
            new OmmReader(text, log).Read(omm);
            return log.ToContent($"The file holds no OMM record. {Remedy}");
        }

        TleFile.Read(text, log);
        return log.ToContent(
            string.IsNullOrWhiteSpace(text) ? $"The file is empty. {Remedy}"
            : $"The file holds no elements; it begins {Quote.Of(text.TrimStart().Split('\n', 2)[0])}. {Remedy}");
    }

    private static string? BinaryKindOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0x50, 0x4B, 3, 4, ..] => "a zip archive or a workbook (.xlsx, .ods): unpack it, or save the sheet as CSV",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel or Word file: save it as CSV or plain text",
        [0x1F, 0x8B, ..] => "compressed with gzip: unpack it",
        _ when bytes.StartsWith("%PDF"u8) => "a PDF document",
        _ when bytes.StartsWith(@"{\rtf"u8) => "rich text (RTF): save it as plain text",
        _ => null,
    };

    [GeneratedRegex("^ *```[a-z]* *$", RegexOptions.Multiline)]
    private static partial Regex CodeFence();

    [GeneratedRegex(@"\A\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|head|body)\b", RegexOptions.IgnoreCase)]
    private static partial Regex HtmlPage();
}
