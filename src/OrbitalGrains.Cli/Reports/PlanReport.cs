using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Cli.Reports;

internal static class PlanReport
{
    /// <param name="fleetSize">Null where it is not known: a plan's document lists only the satellites that it uses.</param>
    public static void Summarise(Screen screen, PlanOutline plan, int? fleetSize = null)
    {
        var (used, timeline) = (plan.Satellites.Count, plan.Plan);
        screen.Line(
            new Words($"Planned {plan.Job.Name}", Tone.Strong),
            $": {Prose.Count(plan.Job.Steps.Count, "step")} and {Prose.Count(plan.TransferSchedule.TotalTransfers, "transfer")}",
            fleetSize is { } all ? $" on {used} of {Prose.Count(all, "satellite")}." : $" on {Prose.Count(used, "satellite")}.");
        screen.Line(
            $"From {Wording.Time(plan.OrbitalEnvironment.PredictionStart)} it takes {Voice.Clock(timeline.TotalDurationS)}",
            $" ({Json.Word(timeline.Policy.Objective)}; lower bound {Voice.Clock(timeline.LowerBoundS)}).");
    }

    public static void Draw(PlanOutline plan)
    {
        var prose = new Prose(plan);
        Lane[] lanes =
        [
            .. plan.Plan.Segments.GroupBy(segment => (segment.StepId, segment.SatelliteId, segment.QualityTier)).Select(step => new Lane(
                LaneKind.Step,
                step.Key.StepId,
                prose.Place(step.Key.SatelliteId),
                [.. step.Select(segment => (segment.StartOffsetS, segment.StartOffsetS + segment.DurationS))],
                step.Key.QualityTier is { } tier ? $"{Json.Word(tier)} tier" : "")),
            .. plan.TransferSchedule.Transfers.Select(transfer => new Lane(
                LaneKind.Transfer,
                Prose.Cargo(transfer.FromStep, isCheckpoint: false),
                $"→ {prose.Place(transfer.To)}",
                [.. transfer.Hops.Select(hop => (hop.StartOffsetS, hop.StartOffsetS + hop.DurationS))],
                $"{transfer.RawDataMb:0.###} MB, {Prose.Count(transfer.Hops.Count, "hop")}")),
        ];
        Timeline.Draw(lanes, plan.Plan.TotalDurationS);
    }
}
