using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace OrbitalGrains.Orbits.Elements.Formats;

/// <summary>OMM as XML: every <c>omm</c> element, wherever it stands.</summary>
internal static partial class OmmXml
{
    // As a fragment, files that were joined and text that was copied from a browser both read.
    private static readonly XmlReaderSettings Settings =
        new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, ConformanceLevel = ConformanceLevel.Fragment };

    /// <summary>Null if the text is not XML.</summary>
    public static IEnumerable<OmmRecord>? Records(string text, ReadLog log) => Opening().IsMatch(text) ? Walk(text, log) : null;

    private static IEnumerable<OmmRecord> Walk(string text, ReadLog log)
    {
        if (text.IndexOf("<!DOCTYPE", StringComparison.Ordinal) is >= 0 and var doctype)
        {
            log.Skip(text.AsSpan(0, doctype).Count('\n') + 1, "The XML has a DTD, which is never read. Remove its <!DOCTYPE> part.");
            yield break;
        }

        using var reader = XmlReader.Create(new StringReader(Declaration().Replace(text, "")), Settings);
        while (NextRecord(reader, log) is { } record)
        {
            yield return record;
        }
    }

    private static OmmRecord? NextRecord(XmlReader reader, ReadLog log)
    {
        try
        {
            while (reader.Read())
            {
                if (reader.NodeType == XmlNodeType.Element && reader.LocalName.Equals("omm", StringComparison.OrdinalIgnoreCase))
                {
                    return ReadRecord(reader);
                }
            }
        }
        catch (XmlException fault)
        {
            log.Skip(
                Math.Max(fault.LineNumber, 1),
                $"The XML is broken or cut short at column {fault.LinePosition}, and nothing after that was read: "
                    + Quote.Of(fault.Message));
        }

        return null;
    }

    private static OmmRecord ReadRecord(XmlReader reader)
    {
        var record = new OmmRecord(((IXmlLineInfo)reader).LineNumber);
        foreach (var node in NodesWithin(reader))
        {
            if (node == XmlNodeType.Element && OmmRecord.KeywordOf(reader.LocalName) is { } keyword)
            {
                var unit = reader.GetAttribute("units");
                var value = new StringBuilder();
                foreach (var _ in NodesWithin(reader).Where(inner => inner is XmlNodeType.Text or XmlNodeType.CDATA))
                {
                    value.Append(reader.Value);
                }

                record.Set(keyword, string.IsNullOrEmpty(unit) || value.Length == 0 ? value.ToString() : $"{value} [{unit}]");
            }
        }

        return record;
    }

    // Moves the reader through the element that it stands on, and leaves it on the end tag.
    private static IEnumerable<XmlNodeType> NodesWithin(XmlReader reader)
    {
        var (depth, empty) = (reader.Depth, reader.IsEmptyElement);
        while (!empty && reader.Read() && reader.Depth > depth)
        {
            yield return reader.NodeType;
        }
    }

    [GeneratedRegex(@"^[ \t]*<(?:\?xml|!DOCTYPE|(?:\w+:)?(?:ndm|omm)\b)", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Opening();

    [GeneratedRegex(@"<\?xml\s[^<>]*>")]
    private static partial Regex Declaration();
}
