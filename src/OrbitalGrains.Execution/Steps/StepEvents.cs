using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Steps;

/// <summary>Tells a step's progress in the log, in the words of its type.</summary>
internal sealed class StepEvents(RunContext run, Members members)
{
    public async ValueTask AssignedAsync(Placement placement, Attempt attempt)
    {
        var step = run.Graph.Steps[placement.Step];
        var times = new { Attempt = attempt.Number, StartOffsetS = placement.StartS, DurationS = placement.EndS - placement.StartS };
        await OnBoardAsync(EventTypes.OnboardStepAssigned, placement.Step, placement.Place, times);
        foreach (var (window, reason) in placement.Deferrals)
        {
            var deferral = new { Reason = reason, WindowStartS = window.StartS, WindowEndS = window.EndS, DeferredToS = placement.StartS };
            Emit(step.Type == StepType.Eclipse ? EventTypes.EclipseDeferred : EventTypes.WindowDeferred, placement, deferral);
        }

        if (step.Eclipse is { } terms)
        {
            var budget = new { EnergyBudgetWh = EnergyCheck.NeededWh(run, placement), EclipsePolicy = terms.Policy, terms.Priority };
            Emit(EventTypes.EclipseScheduled, placement, Payloads.Merge(times, budget));
        }
        else if (step.Pass is { } pass)
        {
            var segments = placement.Segments.Select(segment => new { StartOffsetS = segment.StartS, segment.DurationS });
            Emit(EventTypes.PassDecomposed, placement,
                new { Segments = segments, pass.MergeStrategy, SegmentsKept = SegmentsKept(placement) });
        }
    }

    public async ValueTask StartedAsync(Placement placement, Attempt attempt)
    {
        var step = run.Graph.Steps[placement.Step];
        if (step.Window is { } window)
        {
            var work = step.WorkAt(placement.Tier);
            Emit(EventTypes.WindowTierSelected, placement,
                new { placement.Tier, window.PreferredTier, work.ComputeS, work.MemoryMb, work.OutputMb });
        }

        var start = new { Attempt = attempt.Number, Location = LocationOf(placement.Place), attempt.ResumedFromS };
        Emit(EventTypes.StepStarted, placement, start);
        await OnBoardAsync(EventTypes.OnboardStepStarted, placement.Step, placement.Place, start);
        if (step.Type is StepType.Eclipse or StepType.Window)
        {
            Emit(step.Type == StepType.Eclipse ? EventTypes.EclipseStarted : EventTypes.WindowStarted,
                placement, new { start.Attempt, placement.Tier });
        }
    }

    public void Reached(Placement placement, Milestone milestone)
    {
        var step = run.Graph.Steps[placement.Step];
        if (milestone.Kind == MilestoneKind.Progress)
        {
            var percent = 100 * milestone.ProgressS / step.WorkAt(placement.Tier).ComputeS;
            Emit(EventTypes.StepProgress, placement, new { milestone.ProgressS, Percent = percent });
        }
        else if (step.Pass is not null && milestone.Kind != MilestoneKind.Checkpoint)
        {
            var type = milestone.Kind == MilestoneKind.SegmentStarted ? EventTypes.PassSegmentStarted : EventTypes.PassSegmentCompleted;
            var kept = SegmentsKept(placement);
            Emit(type, placement,
                new { Segment = kept + milestone.Segment + 1, Segments = kept + placement.Segments.Count, milestone.ProgressS });
        }
    }

    public async ValueTask CompletedAsync(Placement placement, Attempt attempt)
    {
        var step = run.Graph.Steps[placement.Step];
        var outputMb = step.WorkAt(placement.Tier).OutputMb;
        switch (step.Type)
        {
            case StepType.Eclipse:
                Emit(EventTypes.EclipseCompleted, placement, new { EnergyUsedWh = EnergyCheck.NeededWh(run, placement) });
                break;
            case StepType.Window:
                Emit(EventTypes.WindowCompleted, placement, new { placement.Tier, OutputMb = outputMb });
                break;
            case StepType.Pass:
                var segments = SegmentsKept(placement) + placement.Segments.Count;
                Emit(EventTypes.PassMerged, placement, new { step.Pass!.MergeStrategy, Segments = segments, OutputMb = outputMb });
                break;
        }

        var end = new { Attempt = attempt.Number, DurationS = placement.Segments.Sum(segment => segment.DurationS), OutputMb = outputMb };
        Emit(EventTypes.StepCompleted, placement, end);
        await OnBoardAsync(EventTypes.OnboardStepCompleted, placement.Step, placement.Place, end);
        if (!run.State.HasUnfinishedStepsAt(placement.Place))
        {
            await OnBoardAsync(EventTypes.SatelliteComplete, null, placement.Place, new { });
        }
    }

    /// <summary>An event of the constellation family, with the satellite's state and position. The ground has none.</summary>
    public async ValueTask OnBoardAsync(string type, int? step, int place, object payload)
    {
        if (place == Place.Ground)
        {
            return;
        }

        var (bus, trajectory) = ((await members.ReadAsync(place)).Bus, run.Sky.TrajectoryOf(place));
        var below = trajectory.SubPointAt(run.NowS);
        var reading = new
        {
            ActualBatteryPercent = 100 * bus.Soc,
            ActualTemperatureC = bus.TemperatureC,
            Lat = below.LatDeg,
            Lon = below.LonDeg,
            below.AltitudeKm,
            InEclipse = trajectory.InEclipse(run.NowS),
        };
        run.Emit(type, Payloads.Merge(payload, reading), step, place);
    }

    public static StepLocation LocationOf(int place) => place == Place.Ground ? StepLocation.Ground : StepLocation.Onboard;

    private static int SegmentsKept(Placement placement) => placement.ResumedFrom?.SegmentsDone ?? 0;

    private void Emit(string type, Placement placement, object payload) => run.Emit(type, payload, placement.Step, placement.Place);
}
