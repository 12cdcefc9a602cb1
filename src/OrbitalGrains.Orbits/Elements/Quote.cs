namespace OrbitalGrains.Orbits.Elements;

internal static class Quote
{
    private const int LongestShown = 80;

    /// <summary>A user's text for a message: in quotes, short, and with no control character.</summary>
    public static string Of(string text)
    {
        var shown = string.Concat(text.EnumerateRunes().Take(LongestShown).Select(r => System.Text.Rune.IsControl(r) ? "?" : r.ToString()));
        return shown.Length < text.Length ? $"'{shown}...'" : $"'{shown}'";
    }
}
