namespace OrbitalGrains.Orbits.Elements;

/// <summary>What a file of elements held. When <see cref="Elements"/> is empty, <see cref="Skipped"/> says why.</summary>
public sealed record ElementFileContent(
    IReadOnlyList<ElementSet> Elements, IReadOnlyList<SkippedRecord> Skipped, IReadOnlyList<ElementWarning> Warnings);

/// <param name="Line">The line on which the record begins, counted from 1.</param>
public sealed record SkippedRecord(int Line, string Reason);

public sealed record ElementWarning(string Code, string Message);

/// <summary>A record that cannot be read. The message names the field and its value.</summary>
public sealed class ElementFormatException(string message) : FormatException(message);
