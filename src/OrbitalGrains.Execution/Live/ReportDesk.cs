using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Live;

/// <summary>Takes agents' reports. In a live run they, and not the clock, start and end the steps that agents run.</summary>
internal sealed class ReportDesk(RunContext run, LiveMembers members, StepRunner steps, StepEvents tell)
{
    private static readonly HashSet<string> Heeded =
    [
        EventTypes.StepStarted, EventTypes.StepProgress, EventTypes.CheckpointSaved, EventTypes.StepCompleted, EventTypes.StepFailed,
        EventTypes.StepDeferred, EventTypes.Failover, EventTypes.EclipseEnergyCheck, EventTypes.EclipseDeferred,
        EventTypes.PassSegmentStarted, EventTypes.PassSegmentCompleted,
    ];

    private Table<StepRow> Rows => run.State.Steps;

    /// <summary>
    /// A plain agent replays its share at a pace of its own. Where it is the run's only satellite there is no one to keep time with, so
    /// the run follows it: this is the mission time that its report stands for, or null where the clock is in charge.
    /// </summary>
    public double? PaceOf(AgentReport report)
    {
        if (run.State.Members.All() is not [(var satellite, { HasPlainAgent: true })] || !run.Theatre.HasId(satellite, report.SatelliteId))
        {
            return null;
        }

        var row = report.StepId is { } id && run.Graph.IndexOf(id) is { } step ? Rows[step] : null;
        return (report.Type, row) switch
        {
            (EventTypes.StepStarted or EventTypes.StepCompleted, { State: StepState.Pending }) => row.Placement?.StartS,
            (EventTypes.StepCompleted, { State: StepState.Executing }) => row.Placement!.EndS,
            (EventTypes.JobCompleted, _) when !run.State.HasUnfinishedStepsAt(satellite) => run.State.Header.PlannedEndS,
            _ => null,
        };
    }

    /// <returns>The verdict, and why unless it was taken.</returns>
    public async ValueTask<(ReportVerdict, string?)> TakeAsync(AgentReport report)
    {
        if (!Heeded.Contains(report.Type))
        {
            return (ReportVerdict.Taken, null);
        }

        if (report.StepId is null || run.Graph.IndexOf(report.StepId) is not { } step)
        {
            return (ReportVerdict.Invalid, $"step_id is '{report.StepId}', and {report.Type} needs one of the job's steps.");
        }

        var attempts = Rows[step].Report.Attempts;
        var attempt = attempts.LastOrDefault(
            a => a.Place is { } place && run.Theatre.HasId(place, report.SatelliteId) && a.Number == (report.Attempt ?? a.Number));
        if (attempt is null || !run.IsRunByAgent(step, attempt.Place!.Value))
        {
            // A plain agent may echo what it was told of steps that the service times itself.
            return run.Graph.Steps[step].Handler is null && attempts[^1].Place == Place.Ground
                ? (ReportVerdict.Taken, null)
                : (ReportVerdict.Refused, $"Step '{report.StepId}' has no such attempt on {report.SatelliteId}.");
        }

        if (attempt.State is not (StepState.Pending or StepState.Executing))
        {
            return IsOldNews(report, attempt)
                ? (ReportVerdict.Taken, null)
                : (ReportVerdict.Refused,
                    $"Attempt {attempt.Number} at step '{report.StepId}' is {Json.Word(attempt.State)} ({attempt.Reason}).");
        }

        return report.Number <= Rows[step].ReportsHeard ? (ReportVerdict.Taken, null) : await HeedAsync(step, report);
    }

    private static bool IsOldNews(AgentReport report, Attempt attempt) => attempt.State switch
    {
        StepState.FailedOver => report.Type == EventTypes.Failover,
        StepState.Failed => report.Type == EventTypes.StepFailed,
        StepState.Interrupted => report.Type == EventTypes.EclipseDeferred,
        var state => state == StepState.Completed,
    };

    private async ValueTask<(ReportVerdict, string?)> HeedAsync(int step, AgentReport report)
    {
        if (report.Type is EventTypes.StepStarted or EventTypes.StepCompleted && Rows[step].State == StepState.Pending)
        {
            if (run.Graph.Parents[step].Where(parent => Rows[parent].State != StepState.Completed).ToList() is [var parent, ..])
            {
                return (ReportVerdict.Refused,
                    $"Step '{report.StepId}' cannot have started: step '{run.Graph.Steps[parent].Id}' has not completed.");
            }

            await StartAsync(step, report);
        }

        Rows[step] = Rows[step] with { ReportsHeard = report.Number ?? Rows[step].ReportsHeard };
        await ApplyAsync(
            step, report, Rows[step].Placement ?? throw new InvalidOperationException("An attempt with a place has a placement."));
        if (Rows[step] is { State: StepState.Executing, Placement: var placement } && !run.ConfirmsByPulling(placement!.Place))
        {
            await steps.OrderAsync(step, new StepOrder.Wait(LiveTimes.SilenceAllowedS(run, placement), IsRenewed: true));
        }
        else if (report.Type == EventTypes.StepProgress && Rows[step] is { State: StepState.Pending, IsWaiting: true })
        {
            // Its agent is still downloading its inputs.
            await steps.OrderAsync(
                step, new StepOrder.Wait(run.Graph.Steps[step].ConditionTimeoutS * Math.Max(1, run.Speed), IsRenewed: true));
        }

        return (ReportVerdict.Taken, null);
    }

    private async ValueTask ApplyAsync(int step, AgentReport report, Placement placement)
    {
        var (row, terms, reason) = (Rows[step], run.Graph.Steps[step], report.Reason ?? "no reason given");
        var progressS = Math.Clamp(report.ProgressS ?? 0, 0, terms.WorkAt(placement.Tier).ComputeS);
        var isRunning = row.State == StepState.Executing;
        switch (report.Type)
        {
            case EventTypes.StepProgress when isRunning && progressS > row.ProgressS:
                Rows[step] = row with { ProgressS = progressS };
                tell.Reached(placement, new(MilestoneKind.Progress, run.NowS, 0, progressS));
                break;
            case EventTypes.CheckpointSaved when isRunning && report.Bundle is not null:
                steps.SaveCheckpoint(placement, progressS, report.Segment ?? placement.ResumedFrom?.SegmentsDone ?? 0, report.Bundle);
                break;
            case EventTypes.PassSegmentStarted or EventTypes.PassSegmentCompleted when isRunning
                && report is { Segment: { } segment, Number: not null }:
                var kind = report.Type == EventTypes.PassSegmentStarted ? MilestoneKind.SegmentStarted : MilestoneKind.SegmentEnded;
                tell.Reached(placement, new(kind, run.NowS, segment - 1 - (placement.ResumedFrom?.SegmentsDone ?? 0), progressS));
                break;
            case EventTypes.EclipseEnergyCheck when report.Number is not null:
                run.Emit(
                    report.Type, new { report.Passed, report.Reason, BatterySoc = report.BatteryPercent / 100 }, step, placement.Place);
                break;
            case EventTypes.StepCompleted:
                await CompleteAsync(step, placement);
                break;
            case EventTypes.StepFailed:
                await steps.RetryOrFailAsync(step, reason);
                break;
            case EventTypes.Failover when placement.Place != Place.Ground:
                members.TakeReadings(placement.Place, report.BatteryPercent, report.TemperatureC);
                await steps.FailOverAsync(step, reason);

                // With no reading to show why, there is no telling when it is fit again.
                var member = run.State.Members[placement.Place];
                run.State.Members[placement.Place] =
                    member with { IsWithdrawn = member.IsWithdrawn || member.Standing == Standing.Healthy };
                run.AskForReplan(reason);
                break;
            case EventTypes.EclipseDeferred when terms.Eclipse is not null:
                await DeferToNextEclipseAsync(step, placement, reason);
                break;
            case EventTypes.StepDeferred when !isRunning:
                run.Emit(terms.Window is null ? EventTypes.StepDeferred : EventTypes.WindowDeferred,
                    new { Reason = reason }, step, placement.Place);
                run.AskForReplan("late_start");
                break;
        }
    }

    /// <summary>The agent says what it really started: the service's plan may have changed while it was out of touch.</summary>
    private async ValueTask StartAsync(int step, AgentReport report)
    {
        var (row, planned) = (Rows[step], Rows[step].Placement!);
        var tier = report.Tier is { } taken && run.Graph.Steps[step].Window?.Tiers.ContainsKey(taken) == true ? taken : planned.Tier;
        var checkpoint = report is { Type: EventTypes.StepStarted, ProgressS: { } fromS }
            && Math.Abs(fromS - (planned.ResumedFrom?.ProgressS ?? 0)) > 1e-3
            ? row.Checkpoints.FirstOrDefault(held => Math.Abs(held.ProgressS - fromS) <= 1e-3)
            : planned.ResumedFrom;
        var durationS =
            (run.Graph.Steps[step].WorkAt(tier).ComputeS - (checkpoint?.ProgressS ?? 0)) / run.Theatre.ComputeSpeedOf(planned.Place);
        var segments = planned.Segments.Count > 1 ? planned.Segments : [new(run.NowS, run.NowS + Math.Max(0, durationS))];
        await steps.ConfirmAsync(planned with { Tier = tier, ResumedFrom = checkpoint, Segments = segments });
        if (tier != planned.Tier)
        {
            run.AskForReplan("tier_changed");
        }
    }

    private async ValueTask CompleteAsync(int step, Placement placement)
    {
        await steps.ConfirmAsync(
            placement.Segments is [var only] ? placement with { Segments = [only with { EndS = run.NowS }] } : placement);
        if (Rows.Any(row => row.IsStalled) || run.State.Transfers.Any(transfer => transfer.State == TransferState.Stalled))
        {
            run.AskForReplan("step_ended_late");
        }
    }

    private async ValueTask DeferToNextEclipseAsync(int step, Placement placement, string reason)
    {
        var eclipse = run.Sky.TrajectoryOf(placement.Place).Eclipses.FirstOrDefault(eclipse => eclipse.EndS > placement.StartS);
        run.Emit(EventTypes.EclipseDeferred, new { Reason = reason, WindowStartS = eclipse.StartS, WindowEndS = eclipse.EndS },
            step, placement.Place);
        if (Rows[step].State == StepState.Executing)
        {
            await steps.InterruptAsync(step, reason);
        }

        Rows[step] = Rows[step] with { NotBeforeS = eclipse.EndS };
        run.AskForReplan("energy_check_failed");
    }
}
