using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests.Fields;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Cli.Running;

internal static class PlanReport
{
    public static void Summarise(StoredPlan plan)
    {
        var (theatre, job, schedule) = (plan.Mission.Theatre, plan.Mission.Job, plan.Schedule);
        var used = schedule.Placements.Select(placement => placement.Place)
            .Union(schedule.Transfers.SelectMany(transfer => transfer.Hops).SelectMany(hop => new[] { hop.From, hop.To }))
            .Count(place => place != Place.Ground);
        Screen.Out.Line(
            new Words($"Planned {job.Name}", Tone.Strong),
            $": {Prose.Count(job.Steps.Count, "step")} and {Prose.Count(schedule.Transfers.Count, "transfer")}",
            $" on {used} of {Prose.Count(theatre.Satellites.Count, "satellite")}.");
        Screen.Out.Line(
            $"From {Wording.Time(theatre.Start)} it takes {Timeline.Clock(schedule.EndS)}",
            $" ({Json.Word(job.Policy.Objective)}; lower bound {Timeline.Clock(schedule.LowerBoundS)}).");
    }

    public static void Draw(StoredPlan plan)
    {
        var (theatre, steps, prose) = (plan.Mission.Theatre, plan.Mission.Job.Steps, new Prose(plan.Mission.Theatre));
        Lane[] lanes =
        [
            .. plan.Schedule.Placements.Select(placement => new Lane(
                LaneKind.Step,
                steps[placement.Step].Id,
                prose.Place(theatre.IdOf(placement.Place)),
                [.. placement.Segments.Select(segment => (segment.StartS, segment.EndS))],
                placement.Tier is { } tier ? $"{Json.Word(tier)} tier" : "")),
            .. plan.Schedule.Transfers.Select(transfer => new Lane(
                LaneKind.Transfer,
                Prose.Cargo(steps[transfer.Step].Id, isCheckpoint: false),
                $"→ {prose.Place(theatre.IdOf(transfer.To))}",
                [.. transfer.Hops.Select(hop => (hop.StartS, hop.EndS))],
                $"{transfer.Size.RawMb:0.###} MB, {Prose.Count(transfer.Hops.Count, "hop")}")),
        ];
        Timeline.Draw(Screen.Out, lanes, plan.Schedule.EndS);
    }
}
