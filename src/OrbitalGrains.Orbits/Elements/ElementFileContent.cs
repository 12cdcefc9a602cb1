namespace OrbitalGrains.Orbits.Elements;

/// <summary>What a file of elements held.</summary>
public sealed class ElementFileContent
{
    internal ElementFileContent(
        IReadOnlyList<ElementSet> elements, IReadOnlyList<SkippedRecord> skipped, IReadOnlyList<ElementWarning> warnings) =>
        (Elements, Skipped, Warnings) = (elements, skipped, warnings);

    /// <summary>The good records, in the file's order. If there are none, <see cref="Skipped"/> says why.</summary>
    public IReadOnlyList<ElementSet> Elements { get; }

    /// <summary>The records that could not be read.</summary>
    public IReadOnlyList<SkippedRecord> Skipped { get; }

    /// <summary>Doubts about records that were read.</summary>
    public IReadOnlyList<ElementWarning> Warnings { get; }
}

/// <summary>A record of a file that could not be read.</summary>
/// <param name="Line">The line on which the record begins, counted from 1.</param>
/// <param name="Reason">Names the field and its value.</param>
public sealed record SkippedRecord(int Line, string Reason);

/// <summary>A doubt about elements that were read.</summary>
/// <param name="Code">A word that programs can rely on, such as <c>tle_checksum</c>.</param>
/// <param name="Message">A sentence for people. Its wording may change.</param>
public sealed record ElementWarning(string Code, string Message);

/// <summary>A record that cannot be read. The message names the field and its value.</summary>
public sealed class ElementFormatException : FormatException
{
    internal ElementFormatException(string message)
        : base(message)
    {
    }
}
