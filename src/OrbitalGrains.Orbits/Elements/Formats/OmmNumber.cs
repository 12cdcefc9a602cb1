using System.Globalization;
using System.Text.RegularExpressions;

namespace OrbitalGrains.Orbits.Elements.Formats;

/// <summary>
/// Numbers as any locale writes them. No real field reaches 1,000 and no whole one has a fraction, which tells what a mark means.
/// </summary>
internal static partial class OmmNumber
{
    /// <param name="unit">The unit that the text must name if it names one, as in <c>3.05 [deg]</c>.</param>
    public static double Real(string keyword, string text, string? unit)
    {
        var number = text;
        if (text.EndsWith(']') && text.IndexOf('[', StringComparison.Ordinal) is > 0 and var open)
        {
            number = text[..open];
            if (unit is not null && !text[(open + 1)..^1].Trim().Equals(unit, StringComparison.OrdinalIgnoreCase))
            {
                throw ElementRules.Wrong(keyword, text, $"in {unit}");
            }
        }

        return double.TryParse(number.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value
            : throw ElementRules.Wrong(keyword, text, "a finite number, in the digits 0 to 9 with one decimal mark at most");
    }

    public static int Whole(string keyword, string text) =>
        int.TryParse(BareDigits(keyword, text), NumberStyles.None, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw ElementRules.Wrong(keyword, text, "a whole number");

    /// <summary>Takes marks between thousands, and a fraction of zeros, off a whole number. Other text is left as it is.</summary>
    public static string BareDigits(string keyword, string text)
    {
        if (ThousandsOrZeros().IsMatch(text))
        {
            throw ElementRules.Wrong(keyword, text, $"plain digits: it could be {text[..^4]} or {text[..^4]}000");
        }

        return DressedWhole().Match(text) is { Success: true } whole ? string.Concat(whole.Groups[1].Value.Where(char.IsAsciiDigit)) : text;
    }

    [GeneratedRegex("^[1-9][0-9]{0,2}[.,]000$")]
    private static partial Regex ThousandsOrZeros();

    [GeneratedRegex(@"^\+?([1-9][0-9]{0,2}([., '])[0-9]{3}(?:\2[0-9]{3})?|[0-9]+)(?:[.,]0+)?$")]
    private static partial Regex DressedWhole();
}
