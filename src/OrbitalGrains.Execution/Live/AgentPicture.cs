using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Live;

/// <summary>A live run as agents and users of its files see it: who is to do what, and which files have got where.</summary>
internal sealed class AgentPicture(RunPicture run, RunHeader header)
{
    private Theatre Theatre => run.Mission.Theatre;

    /// <summary>The outputs that have reached the ground, and the results that were too small to need a transfer.</summary>
    public List<BundleRef> Results() => [.. run.StepRows
        .Where(step => step.Row.State == StepState.Completed
            && (step.Row.OutputHolders.Contains(Place.Ground) || step.Row is { IsResult: true, OutputMb: 0 }))
        .Select(step => OutputOf(step.Id))];

    /// <summary>Null where the run has nothing for that satellite to do.</summary>
    public Workload? WorkloadOf(string satelliteId, string planId, string deploymentId, double nowS, double speed)
    {
        var share = ShareOf(satelliteId).OrderBy(step => step.Placement.StartS).ToList();
        if (share.Count == 0 || header.Status.HasEnded())
        {
            return null;
        }

        var plan = new WorkloadPlan(
            header.Status, Theatre.Start.UtcDateTime, nowS, speed, share.ConvertAll(s => WorkOf(s.Row, s.Placement, speed)));
        return new(planId, deploymentId, satelliteId, plan, PlannedEvents(planId, share));
    }

    public string? RefuseStore(string satelliteId, BundleRef bundle)
    {
        var attempts = run.Graph.IndexOf(bundle.StepId) is { } step ? run.StepRow(step).Report.Attempts : [];
        var isAllowed = attempts.Any(attempt =>
            attempt.Number == bundle.Attempt && attempt.Place is { } place && Theatre.HasId(place, satelliteId)
            && (attempt.State is StepState.Pending or StepState.Executing || bundle.Name == BundleRef.Log));
        return isAllowed ? null : $"Attempt {bundle.Attempt} at step '{bundle.StepId}' is not under way on {satelliteId}.";
    }

    /// <summary>An agent may fetch only what one of its steps needs, and no sooner than the plan's transfer brings it.</summary>
    public string? RefuseFetch(string satelliteId, BundleRef bundle) => ShareOf(satelliteId).Any(step =>
        InputsOf(step.Placement).Any(input => input.IsHere && input.Bundle == bundle)
            || (CheckpointOf(step.Row, step.Placement) is { IsHere: true } held && held.Bundle == bundle))
            ? null
            : $"The {bundle.Name} of step '{bundle.StepId}' has not reached {satelliteId}, or no step there needs it.";

    private IEnumerable<(StepRow Row, Placement Placement)> ShareOf(string satelliteId) => run.StepRows
        .Where(step => step.Row is { IsUnfinished: true, Placement: { } placement } && Theatre.HasId(placement.Place, satelliteId)
            && run.Graph.Steps[step.Id].NeedsAgentAt(placement.Place))
        .Select(step => (step.Row, step.Row.Placement!));

    private StepWork WorkOf(StepRow row, Placement placement, double speed)
    {
        var (step, place) = (run.Graph.Steps[placement.Step], placement.Place);
        var mustBeInRun = step.RequireStartingAfter.Select(run.Names.IndexOf).Append(place).Where(satellite => satellite != Place.Ground);
        var bus = place == Place.Ground ? null : Theatre.Satellites[place].Bus;
        return new()
        {
            StepId = step.Id,
            Attempt = row.Report.Current.Number,
            State = row.State,
            ReportsHeard = row.ReportsHeard,
            Handler = step.Handler,
            Segments = placement.Segments,
            MustEndByS = MustEndByS(step, placement),
            IsHeld = header.Status != RunStatus.Running
                || mustBeInRun.Any(satellite => satellite is not { } known
                    || run.MemberRow(known)?.Report.Self is not { Phase: Phase.Run, IsGone: false }),
            Work = step.WorkAt(placement.Tier),
            ComputeSpeed = Theatre.ComputeSpeedOf(place),
            Compute = bus is null ? 0 : step.Requires.Compute,
            CheckpointIntervalS = step.CheckpointIntervalS,
            OverrunAfterWallS = LiveTimes.OverrunAfterWallS(Theatre, step, placement, speed),
            Inputs = [.. InputsOf(placement)],
            Checkpoint = CheckpointOf(row, placement),
            Tier = placement.Tier,
            Tiers = step.Window?.AllowedTiersBestFirst()
                .Where(tier => tier == placement.Tier || (tier < placement.Tier && placement.ResumedFrom is null))
                .ToDictionary(tier => tier, tier => step.WorkAt(tier)),
            Eclipse = step.Eclipse is { } terms
                ? new(step.PowerW(bus!.ComputeSpeed) * (placement.EndS - placement.StartS) / 3600,
                    terms.Share, terms.MinBatterySoc, bus.BatteryWh, bus.BaseLoadW)
                : null,
            Pass = step.Pass,
        };
    }

    private double? MustEndByS(Step step, Placement placement)
    {
        if (step.Pass is not null || (step.Target is null && step.Type == StepType.Standard))
        {
            return null;
        }

        var trajectory = run.Sky.TrajectoryOf(placement.Place);
        var windows = step.Type == StepType.Standard ? [] : trajectory.Windows.Select(window => new Interval(window.StartS, window.EndS));
        var views = step.Target is null ? [] : trajectory.PassesOver(step.Target).Select(pass => new Interval(pass.StartS, pass.EndS));
        return windows.Concat(views).Where(around => around.StartS <= placement.StartS && placement.StartS < around.EndS)
            .Min(around => (double?)around.EndS);
    }

    private IEnumerable<InputWork> InputsOf(Placement placement) =>
        from parent in run.Graph.Parents[placement.Step]
        let row = run.StepRow(parent)
        let isMadeHere = row.Report.Current.Place == placement.Place && run.Graph.Steps[parent].NeedsAgentAt(placement.Place)
        select new InputWork(OutputOf(parent), isMadeHere, row.HasOutputAt(placement.Place));

    private CheckpointWork? CheckpointOf(StepRow row, Placement placement) => placement.ResumedFrom is { Bundle: { } name } checkpoint
        ? new(new(run.Graph.Steps[placement.Step].Id, checkpoint.Attempt, name), checkpoint.ProgressS, checkpoint.SegmentsDone,
            row.Checkpoints.Contains(checkpoint with { Place = placement.Place }))
        : null;

    private BundleRef OutputOf(int step) => new(run.Graph.Steps[step].Id, run.StepRow(step).Report.Current.Number, BundleRef.Output);

    private List<RunEvent> PlannedEvents(string planId, List<(StepRow Row, Placement Placement)> share)
    {
        // At one instant a parent completes before its child starts, and a step of no duration starts before it completes.
        var rankOf = run.Graph.TopologicalOrder.Index().ToDictionary(step => step.Item, step => step.Index);
        var planned =
            from step in share
            let placement = step.Placement
            from edge in new[]
            {
                (AtS: placement.StartS, Type: EventTypes.StepStarted), (AtS: placement.EndS, Type: EventTypes.StepCompleted),
            }
            orderby edge.AtS, rankOf[placement.Step]
            select (edge.AtS, edge.Type, Attempt: step.Row.Report.Current.Number, Placement: placement);

        List<RunEvent> events = [];
        foreach (var (atS, type, attempt, placement) in planned)
        {
            var payload =
                new { Attempt = attempt, Location = StepEvents.LocationOf(placement.Place), DurationS = placement.EndS - placement.StartS };
            var (stepId, satelliteId) = (run.Graph.Steps[placement.Step].Id, Theatre.SatelliteIdOf(placement.Place));
            events.Add(RunEvent.At(Theatre.Start, events.Count + 1, type, atS, planId, stepId, satelliteId, payload));
        }

        if (run.MemberCount == 1)
        {
            var endS = Math.Max(header.PlannedEndS, events[^1].TimestampS);
            events.Add(RunEvent.At(Theatre.Start, events.Count + 1, EventTypes.JobCompleted, endS, planId, null, null, new { }));
        }

        return events;
    }
}
