namespace OrbitalGrains.Orbits.Text;

internal static class PastedText
{
    /// <summary>Undoes what web pages and word processors do to a line: odd spaces, typeset minus signs, unseen marks and indents.</summary>
    public static string Clean(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text.Trim();
        }

        return string.Concat(text
            .Where(c => c is not ('\uFEFF' or '\u200B' or '\u200E' or '\u200F' or '\u2060' or '\u00AD'))
            .Select(c => char.IsWhiteSpace(c) || char.IsControl(c) ? ' ' : c is '\u2212' or (>= '\u2010' and <= '\u2013') ? '-' : c)).Trim();
    }
}
