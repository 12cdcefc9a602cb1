using System.Xml;
using System.Xml.Linq;
using OrbitalGrains.Cli.Terminal;

namespace OrbitalGrains.Cli.Drawing;

/// <summary>SVG's elements. Whatever text they are given stays text.</summary>
internal static class Svg
{
    /// <summary>About what a letter takes in a sans-serif font at the drawing's size. No font is at hand to measure.</summary>
    public const double LetterPx = 6.8;

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static XElement Element(string name, params object?[] content) => new(Namespace + name, content);

    public static XAttribute Attribute(string name, double value) => new(name, Math.Round(value, 1));

    public static XElement Box(string style, double xPx, double yPx, double widthPx, double heightPx, string? tip = null) => Element(
        "rect", Style(style),
        Attribute("x", xPx), Attribute("y", yPx), Attribute("width", widthPx), Attribute("height", heightPx), Tip(tip));

    public static XElement Line(string style, double fromXPx, double fromYPx, double toXPx, double toYPx, string? tip = null) => Element(
        "line", Style(style), Attribute("x1", fromXPx), Attribute("y1", fromYPx), Attribute("x2", toXPx), Attribute("y2", toYPx), Tip(tip));

    /// <param name="yPx">The middle of the line.</param>
    public static XElement Text(string style, double xPx, double yPx, string text) =>
        Element("text", Style(style), Attribute("x", xPx), Attribute("y", yPx + 4), Plain(text));

    public static XElement? Tip(string? text) => text is null ? null : Element("title", Plain(text));

    public static double WidthPx(string text) => LetterPx * Cells.WidthOf(text);

    public static string Cut(string text, double widthPx) => Cells.Fit(text, (int)(widthPx / LetterPx)).TrimEnd();

    private static XAttribute Style(string classes) => new("class", classes);

    private static string Plain(string text) =>
        string.Concat(Screen.Harmless(text).Select(c => XmlConvert.IsXmlChar(c) || char.IsSurrogate(c) ? c : '\ufffd'));
}
