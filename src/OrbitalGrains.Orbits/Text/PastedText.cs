using System.Text.RegularExpressions;

namespace OrbitalGrains.Orbits.Text;

internal static partial class PastedText
{
    /// <summary>Undoes what web pages, editors and terminals do to a line: odd spaces, typeset dashes, unseen marks, indents.</summary>
    public static string Clean(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text.Trim();
        }

        return new string([.. Unseen().Replace(text, "").Select(Plain)]).Trim();
    }

    private static char Plain(char c) =>
        char.IsWhiteSpace(c) || char.IsControl(c) ? ' ' : c is '\u2212' or (>= '\u2010' and <= '\u2013') ? '-' : c;

    // Colour codes, and marks of no width.
    [GeneratedRegex(@"\e\[[0-9;]*[mK]|[\u00AD\u200B\u200E\u200F\u2060\uFEFF]")]
    private static partial Regex Unseen();
}
