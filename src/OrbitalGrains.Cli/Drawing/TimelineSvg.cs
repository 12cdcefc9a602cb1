using System.Xml.Linq;
using OrbitalGrains.Cli.Reports;
using OrbitalGrains.Execution.Charts;
using OrbitalGrains.Planning.Documents;
using static OrbitalGrains.Cli.Drawing.Svg;

namespace OrbitalGrains.Cli.Drawing;

/// <summary>Draws a plan's timeline as a picture that stands alone, with no script and no other file.</summary>
internal sealed class TimelineSvg
{
    private const double PicturePx = 1200;
    private const double MarginPx = 16;
    private const double PlotLeftPx = 170;
    private const double PlotRightPx = PicturePx - MarginPx;
    private const double AxisTopPx = 84;
    private const double LanesTopPx = 106;
    private const double LeastTickPx = 80;

    // More arrows would hide the steps, and more hops their own transfer.
    private const int MostTransfers = 80;
    private const int MostPlainHops = 4;

    private const string Styles = """
        text { font: 12px system-ui, sans-serif; fill: #182230; }
        .title { font-size: 18px; font-weight: bold; }
        .note { fill: #566274; }
        .before { text-anchor: end; }
        .page { fill: #ffffff; }
        .ground { fill: #f0f3f7; }
        .grid { stroke: #d8dee7; }
        .eclipse { fill: #2b3a8f; fill-opacity: 0.13; }
        .pass { fill: #62bf96; }
        .step { fill: #c3dafc; stroke: #3b7ddd; }
        .critical { fill: #fcdc9a; stroke: #c47f00; }
        .gap { stroke: #566274; }
        .arrow { stroke: #566274; marker-end: url(#head); }
        .arrow.critical { stroke: #c47f00; stroke-width: 1.5; }
        """;

    private static readonly double[] TickStepsS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 43_200];

    private readonly Chart _chart;
    private readonly List<LaneLayout> _lanes;

    private TimelineSvg(Chart chart) => (_chart, _lanes) = (chart, LaneLayout.Of(chart, LanesTopPx));

    private bool HasTooManyTransfers => _chart.Transfers.Count > MostTransfers;

    public static XElement Of(Chart plan) => new TimelineSvg(plan).Picture();

    private static string Span(double startS, double endS) => $"{Voice.Clock(startS)}–{Voice.Clock(endS)}";

    private static XElement ArrowHead() => Element(
        "marker",
        new XAttribute("id", "head"), new XAttribute("orient", "auto"), new XAttribute("markerUnits", "userSpaceOnUse"),
        Attribute("markerWidth", 7), Attribute("markerHeight", 6), Attribute("refX", 7), Attribute("refY", 3),
        Element("path", new XAttribute("class", "note"), new XAttribute("d", "M0,0L7,3L0,6z")));

    private double XPx(double timeS) => double.Lerp(PlotLeftPx, PlotRightPx, timeS / _chart.SpanS);

    private XElement Picture()
    {
        var heightPx = _lanes[^1].BottomPx + MarginPx;
        var summary = $"{Prose.Count(_chart.Steps.Count, "step")} on {Prose.Count(_chart.Satellites.Count, "satellite")}, "
            + $"from {_chart.Start:yyyy-MM-dd HH:mm:ss} UTC, ending at {Voice.Clock(_chart.EndS)}.";
        return Element(
            "svg",
            Attribute("width", PicturePx), Attribute("height", heightPx), new XAttribute("viewBox", $"0 0 {PicturePx} {heightPx}"),
            Tip(_chart.Name),
            Element("style", Styles),
            ArrowHead(),
            Box("page", 0, 0, PicturePx, heightPx),
            Text("title", MarginPx, 24, Cut(_chart.Name, PicturePx / 2)),
            Text("note", MarginPx, 44, summary + (HasTooManyTransfers ? " Only the critical path's transfers are drawn." : "")),
            Legend(),
            _lanes.SelectMany(Backdrop),
            Axis(),
            _lanes.SelectMany(lane => lane.Bars).SelectMany(Segments),
            Arrows(),
            _lanes.SelectMany(lane => lane.Bars).Select(Label));
    }

    private static IEnumerable<XElement> Legend()
    {
        const double YPx = 66;
        var xPx = MarginPx;
        (string Style, string Name)[] entries =
            [("step", "Step"), ("critical", "Critical path"), ("arrow", "Transfer"), ("eclipse", "Eclipse"), ("pass", "Ground pass")];
        foreach (var (style, name) in entries)
        {
            var heightPx = style == "pass" ? 4 : 12;
            yield return style == "arrow" ? Line(style, xPx, YPx, xPx + 20, YPx) : Box(style, xPx, YPx - (heightPx / 2), 20, heightPx);
            yield return Text("note", xPx + 26, YPx, name);
            xPx += WidthPx(name) + 44;
        }
    }

    private IEnumerable<XElement> Axis()
    {
        var stepS = TickStepsS.FirstOrDefault(stepS => XPx(stepS) - XPx(0) >= LeastTickPx, 86_400);
        for (var timeS = 0.0; XPx(timeS) < PlotRightPx - (LeastTickPx / 2); timeS += stepS)
        {
            yield return Line("grid", XPx(timeS), AxisTopPx, XPx(timeS), _lanes[^1].BottomPx);
            yield return Text("note", XPx(timeS) + 4, (AxisTopPx + LanesTopPx) / 2, Voice.Clock(timeS));
        }
    }

    private IEnumerable<XElement> Backdrop(LaneLayout lane) =>
    [
        .. lane.Satellite is null ? [Box("ground", MarginPx, lane.TopPx, PlotRightPx - MarginPx, lane.HeightPx)] : (XElement[])[],
        .. (lane.Satellite?.Eclipses ?? []).Select(e => During("eclipse", e.StartS, e.EndS, lane.TopPx, lane.HeightPx, "Eclipse")),
        .. (lane.Satellite?.Passes ?? []).Select(p => During("pass", p.StartS, p.EndS, lane.BottomPx - 5, 4, $"Pass over {p.StationId}")),
        Line("grid", MarginPx, lane.TopPx, PlotRightPx, lane.TopPx),
        Text("lane", MarginPx + 4, lane.TopPx + (lane.HeightPx / 2), Cut(lane.Satellite?.Name ?? "Ground", PlotLeftPx - (2 * MarginPx))),
    ];

    private IEnumerable<XElement> Segments(Bar bar) =>
    [
        .. bar.Attempt.Segments.Zip(bar.Attempt.Segments.Skip(1), (before, after) =>
            Line("gap", XPx(before.EndS), bar.TopPx + LaneLayout.BarPx, XPx(after.StartS), bar.TopPx + LaneLayout.BarPx)),
        .. bar.Attempt.Segments.Select(segment => During(
            bar.Step.Critical ? "step critical" : "step", segment.StartS, segment.EndS, bar.TopPx, LaneLayout.BarPx, bar.Step.Name)),
    ];

    /// <summary>In the bar if the name fits, else beside it if there is room. Every bar also has its name as a tooltip.</summary>
    private XElement? Label(Bar bar)
    {
        var (name, yPx, needPx) = (bar.Step.Name, bar.TopPx + (LaneLayout.BarPx / 2), WidthPx(bar.Step.Name) + 8);
        var insidePx = XPx(bar.Attempt.Segments[0].EndS) - XPx(bar.StartS);
        return insidePx >= needPx ? Text("name", XPx(bar.StartS) + 4, yPx, name)
            : XPx(Math.Min(bar.FreeUntilS, _chart.SpanS)) - XPx(bar.EndS) >= needPx ? Text("name", XPx(bar.EndS) + 6, yPx, name)
            : bar.IsFirstInRow && XPx(bar.StartS) - PlotLeftPx >= needPx ? Text("name before", XPx(bar.StartS) - 6, yPx, name)
            : insidePx >= 6 * LetterPx ? Text("name", XPx(bar.StartS) + 4, yPx, Cut(name, insidePx - 8))
            : null;
    }

    private IEnumerable<XElement> Arrows()
    {
        var laneById = _lanes.SkipLast(1).ToDictionary(lane => lane.Satellite!.Id);
        return from transfer in _chart.Transfers
               where transfer.Critical || !HasTooManyTransfers
               let whole = transfer.Hops[0] with { From = transfer.From, To = transfer.To, EndS = transfer.Hops.Max(hop => hop.EndS) }
               from leg in transfer.Hops.Count > MostPlainHops ? [whole] : transfer.Hops
               select Line(
                   transfer.Critical ? "arrow critical" : "arrow",
                   XPx(leg.StartS), YPx(leg.From, transfer), XPx(leg.EndS), YPx(leg.To, transfer),
                   $"{Prose.Cargo(transfer.FromStep, transfer.Checkpoint)}, {leg.From} to {leg.To}: {Span(leg.StartS, leg.EndS)}");

        // An arrow leaves the bar that made its cargo, and reaches one that needs it.
        double YPx(string place, ChartTransfer transfer)
        {
            var lane = laneById.GetValueOrDefault(place, _lanes[^1]);
            return lane.Bars.FirstOrDefault(bar => bar.Step.Id == transfer.FromStep || bar.Step.DependsOn.Contains(transfer.FromStep))
                is { } bar ? bar.TopPx + (LaneLayout.BarPx / 2) : lane.TopPx + (lane.HeightPx / 2);
        }
    }

    private XElement During(string style, double startS, double endS, double topPx, double heightPx, string what) =>
        Box(style, XPx(startS), topPx, Math.Max(1.5, XPx(endS) - XPx(startS)), heightPx, $"{what}: {Span(startS, endS)}");
}
