using System.Globalization;

namespace OrbitalGrains.Orbits.Elements;

/// <summary>Reads catalogue numbers as people write them.</summary>
internal static class CatalogNumbers
{
    public const long Highest = 999_999_999;

    // Alpha-5 leaves out I and O, which look like digits. A stands for 10.
    private const string Alpha5Letters = "ABCDEFGHJKLMNPQRSTUVWXYZ";

    /// <summary>Up to nine digits, or Alpha-5, in which A0001 is 100001. Null for any other text.</summary>
    public static long? Read(string text)
    {
        var letter = text.Length == 5 ? Alpha5Letters.IndexOf(char.ToUpperInvariant(text[0]), StringComparison.Ordinal) : -1;
        return long.TryParse(letter < 0 ? text : text[1..], NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            && number <= Highest
            ? number + (letter < 0 ? 0 : (letter + 10) * 10_000)
            : null;
    }
}
