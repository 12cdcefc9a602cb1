using OrbitalGrains.Planning.Documents;

namespace OrbitalGrains.Cli.Terminal;

internal enum LaneKind
{
    Step,
    Transfer,

    /// <summary>An attempt that ended short, or never began.</summary>
    Trouble,
}

/// <param name="Spans">When it was at work, in order; none if it never began.</param>
internal sealed record Lane(LaneKind Kind, string What, string Where, IReadOnlyList<(double StartS, double EndS)> Spans, string Note = "");

/// <summary>Draws lanes against mission time, in the order of their start.</summary>
internal static class Timeline
{
    private const int MaxLanes = 60;
    private const int MaxWhatWidth = 26;
    private const int MaxWhereWidth = 30;
    private const int LeastBarWidth = 12;
    private const int RoomyBarWidth = 24;
    private const int MaxBarWidth = 60;

    public static void Draw(IReadOnlyList<Lane> lanes, double endS)
    {
        // Of a large job, trouble is shown first and transfers last.
        var shown = lanes.Index()
            .OrderBy(lane => lane.Item.Kind switch { LaneKind.Trouble => 0, LaneKind.Step => 1, _ => 2 })
            .ThenBy(lane => StartOf(lane.Item))
            .Take(MaxLanes)
            .OrderBy(lane => StartOf(lane.Item))
            .ThenBy(lane => lane.Index)
            .Select(lane => lane.Item)
            .ToList();
        if (shown.Count == 0)
        {
            return;
        }

        var whatWidth = Math.Min(MaxWhatWidth, shown.Max(lane => Cells.WidthOf(lane.What)));
        var whereWidth = Math.Min(MaxWhereWidth, shown.Max(lane => Cells.WidthOf(lane.Where)));
        var room = Screen.Out.Width - whatWidth - whereWidth - 9;

        // On a narrow screen a lane's note stands in place of its times.
        var isNarrow = room - shown.Max(lane => Remark(lane, isNarrow: false).Length) < RoomyBarWidth;
        var barWidth = Math.Clamp(room - shown.Max(lane => Remark(lane, isNarrow).Length), LeastBarWidth, MaxBarWidth);

        Screen.Out.Line();
        Screen.Out.Line(
            new Words(Cells.Fit("Timeline", whatWidth + whereWidth + 6), Tone.Strong),
            new Words("0" + Voice.Clock(endS).PadLeft(barWidth - 1), Tone.Faint));
        foreach (var lane in shown)
        {
            var (mark, tone) = lane.Kind switch
            {
                LaneKind.Step => ('█', Tone.Good),
                LaneKind.Transfer => ('━', Tone.Faint),
                _ => ('▒', Tone.Bad),
            };
            Screen.Out.Line(
                new Words(
                    $"  {Cells.Fit(lane.What, whatWidth)}  {Cells.Fit(lane.Where, whereWidth)}  ",
                    lane.Kind == LaneKind.Transfer ? Tone.Faint : Tone.Plain),
                new Words(Bar(lane, mark, barWidth, endS), tone),
                new Words($"  {Remark(lane, isNarrow)}", lane.Kind == LaneKind.Trouble ? Tone.Bad : Tone.Faint));
        }

        if (lanes.Count > shown.Count)
        {
            Screen.Out.Line(new Words($"  {lanes.Count - shown.Count} more lanes are not shown; --json has them all.", Tone.Faint));
        }
    }

    private static double StartOf(Lane lane) => lane.Spans.Count > 0 ? lane.Spans[0].StartS : double.PositiveInfinity;

    private static string Remark(Lane lane, bool isNarrow) =>
        lane.Note.Length == 0 ? Times(lane) : isNarrow ? lane.Note : $"{Times(lane)}  {lane.Note}";

    private static string Times(Lane lane) =>
        lane.Spans.Count > 0
            ? $"{Voice.Clock(lane.Spans[0].StartS)}–{Voice.Clock(lane.Spans.Max(span => span.EndS))}"
            : "never started".PadRight(15);

    private static string Bar(Lane lane, char mark, int width, double endS)
    {
        var cells = Enumerable.Repeat('·', width).ToArray();
        foreach (var (startS, stopS) in lane.Spans)
        {
            // The shortest stretch still gets a cell.
            var first = Math.Min(CellAt(startS), width - 1);
            Array.Fill(cells, mark, first, Math.Max(1, CellAt(stopS) - first));
        }

        return new string(cells);

        int CellAt(double timeS) => endS > 0 ? Math.Clamp((int)Math.Round(timeS / endS * width), 0, width) : 0;
    }
}
