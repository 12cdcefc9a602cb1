using System.Globalization;
using Spectre.Console;

namespace OrbitalGrains.Cli.Terminal;

/// <summary>Measures text in a terminal's cells, of which some characters take two.</summary>
internal static class Cells
{
    public static int WidthOf(string text) => Screen.Harmless(text).GetCellWidth();

    /// <summary>Pads or cuts to a width.</summary>
    public static string Fit(string text, int width)
    {
        var whole = new StringInfo(text);
        for (var kept = Math.Min(whole.LengthInTextElements - 1, width); WidthOf(text) > width; kept--)
        {
            text = whole.SubstringByTextElements(0, kept) + "…";
        }

        return text + new string(' ', width - WidthOf(text));
    }
}
