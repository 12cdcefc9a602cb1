using OrbitalGrains.Orbits.Text;

namespace OrbitalGrains.Orbits.Elements;

public static class ElementFile
{
    public static ElementFileContent Read(ReadOnlySpan<byte> bytes)
    {
        var lines = TextDecoder.Decode(bytes).Split('\n').Select(line => line.Trim()).ToArray();
        var (elements, skipped, warnings) = (new List<ElementSet>(), new List<SkippedRecord>(), new List<ElementWarning>());
        for (var i = 0; i + 1 < lines.Length; i++)
        {
            if (lines[i].StartsWith("1 ", StringComparison.Ordinal))
            {
                try
                {
                    var name = i > 0 && !lines[i - 1].StartsWith("2 ", StringComparison.Ordinal) ? lines[i - 1] : null;
                    elements.Add(Tle.Parse(lines[i], lines[i + 1], name, warnings));
                }
                catch (ElementFormatException fault)
                {
                    skipped.Add(new SkippedRecord(i + 1, fault.Message));
                }
            }
        }

        return new ElementFileContent(elements, skipped, warnings);
    }
}
