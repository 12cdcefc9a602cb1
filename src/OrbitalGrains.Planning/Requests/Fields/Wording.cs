using System.Globalization;

namespace OrbitalGrains.Planning.Requests.Fields;

/// <summary>Puts users' values into messages: short, on one line, and with no control character.</summary>
internal static class Wording
{
    private const int MaxQuoted = 80;

    public static string Number(double value) => value.ToString("0.#########", CultureInfo.InvariantCulture);

    public static string Time(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    public static string Quote(string text) => $"\"{Clip(text)}\"";

    public static string Clip(string text)
    {
        var runes = text.EnumerateRunes().Take(MaxQuoted + 1).Select(r => System.Text.Rune.IsControl(r) ? " " : r.ToString()).ToList();
        return runes.Count > MaxQuoted ? string.Concat(runes[..MaxQuoted]) + "…" : string.Concat(runes);
    }

    public static string List(IReadOnlyCollection<string> items, int most = 20) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");

    /// <summary>The candidate that takes the fewest edits to reach, and of those the first.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        var plain = Clip(word).ToLowerInvariant();

        // Leaving off a unit or a prefix, as in "power" for "power_w", is a smaller slip than its letters count.
        return candidates.MinBy(c => EditDistance(plain, c) / (plain.Length > 2 && c.Contains(plain, StringComparison.Ordinal) ? 4.0 : 1));
    }

    private static int EditDistance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var i = 1; i <= b.Length; i++)
            {
                (diagonal, row[i]) = (row[i], Math.Min(Math.Min(row[i], row[i - 1]) + 1, diagonal + (letter == b[i - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }
}
