using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Steps;

/// <summary>Gives steps their orders, and keeps their satellites' loads and the record of their data in step with their replies.</summary>
internal sealed class StepRunner(RunContext run, Members members, StepEvents tell)
{
    // Even a checkpoint that is said to be empty must be sent for the step to go on from it.
    private const double SmallestCheckpointMb = 1e-6;

    private Table<StepRow> Rows => run.State.Steps;

    /// <summary>Gives a pending step its place in the plan, or takes it away.</summary>
    public async ValueTask AssignAsync(int step, Placement? placement)
    {
        var before = Rows[step];
        var wasFailedOver = before.Report is { Current.Place: null, Attempts: [.., { State: StepState.FailedOver }, _] };
        await OrderAsync(step, new StepOrder.Assign(placement is null ? null : TimetableOf(placement)));
        var awaitsRecovery = placement is not null && run.StandingOf(placement.Place) == Standing.Unhealthy;
        Rows[step] = Rows[step] with { Placement = placement, AwaitsRecovery = awaitsRecovery };
        if (placement is null)
        {
            return;
        }

        var attempt = Rows[step].Report.Current;
        if (wasFailedOver)
        {
            var answer =
                new { ToSatellite = run.Theatre.IdOf(placement.Place), Attempt = attempt.Number, ResumesFromS = attempt.ResumedFromS };
            if (placement.Place == Place.Ground)
            {
                run.Emit(EventTypes.FailoverAcknowledged, answer, step);
            }

            await tell.OnBoardAsync(EventTypes.FailoverAcknowledged, step, placement.Place, answer);
        }

        if (before.Placement is not { } old || old.Place != placement.Place || !old.Segments.SequenceEqual(placement.Segments))
        {
            await tell.AssignedAsync(placement, attempt);
        }
    }

    /// <summary>Takes the step to its next milestone, which is due.</summary>
    public async ValueTask AdvanceAsync(int step)
    {
        var (before, placement) = (Rows[step], Rows[step].Placement!);
        if (run.IsDead(placement.Place))
        {
            Stall(step);
            return;
        }

        var milestone = before.Report.Next!;
        var attempt = (await OrderAsync(step, new StepOrder.Advance())).Current;
        if (milestone.Kind is MilestoneKind.SegmentStarted or MilestoneKind.SegmentEnded)
        {
            await DrawAsync(placement, isOn: milestone.Kind == MilestoneKind.SegmentStarted);
        }

        if (before.State == StepState.Pending)
        {
            await tell.StartedAsync(placement, attempt);
        }

        tell.Reached(placement, milestone);
        if (attempt.State == StepState.Completed)
        {
            await CompletedAsync(placement, attempt);
        }
        else if (milestone.Kind is MilestoneKind.Checkpoint or MilestoneKind.SegmentEnded)
        {
            var ended = milestone.Segment + (milestone.Kind == MilestoneKind.SegmentEnded ? 1 : 0);
            SaveCheckpoint(placement, milestone.ProgressS, (placement.ResumedFrom?.SegmentsDone ?? 0) + ended, bundle: null);
        }
    }

    /// <summary>Takes an agent's word that a pending attempt has started, or a running one completed, as the placement now says.</summary>
    public async ValueTask ConfirmAsync(Placement placement)
    {
        var attempt = (await OrderAsync(placement.Step, new StepOrder.Confirm(placement.ResumedFrom?.ProgressS ?? 0))).Current;
        Rows[placement.Step] = Rows[placement.Step] with { Placement = placement };
        await (attempt.State == StepState.Completed ? CompletedAsync(placement, attempt) : tell.StartedAsync(placement, attempt));
    }

    /// <summary>Renews a wait for an agent that ran out while the service was down, or just after. False if there is no cause to.</summary>
    public async ValueTask<bool> GrantGraceAsync(int step)
    {
        var graceS = run.Live is null ? 0 : LiveTimes.GraceLeftS(run);
        if (graceS <= 1e-3)
        {
            return false;
        }

        await OrderAsync(step, new StepOrder.Wait(graceS, IsRenewed: true));
        return true;
    }

    /// <summary>The attempt's handler crashed or overran, or its agent never told how it ended.</summary>
    public async ValueTask RetryOrFailAsync(int step, string reason)
    {
        var (terms, attempts) = (run.Graph.Steps[step], Rows[step].Report.Attempts);
        run.AskForReplan("step_failed");
        if (terms.RetryPolicy == RetryPolicy.Fail || attempts.Count(attempt => attempt.State == StepState.Failed) >= terms.MaxRetries)
        {
            await FailAsync(step, reason);
            return;
        }

        await StopAsync(step, StepState.Failed, reason, isRetried: true);
        run.Emit(EventTypes.StepFailed, new { Attempt = attempts[^1].Number, Reason = reason, WillRetry = true }, step, attempts[^1].Place);
    }

    /// <summary>A pass step's finished segments are kept as a checkpoint is, and weigh at least their share of its output.</summary>
    public void SaveCheckpoint(Placement placement, double progressS, int segmentsDone, string? bundle)
    {
        var (step, row) = (run.Graph.Steps[placement.Step], Rows[placement.Step]);
        var madeMb = step is { Pass: not null, DurationS: > 0 } ? Math.Round(step.OutputDataMb * progressS / step.DurationS, 6) : 0;
        var sizeMb = Math.Max(SmallestCheckpointMb, Math.Max(madeMb, step.CheckpointMbAt(placement.Tier)));
        var checkpoint = new Checkpoint(placement.Step, placement.Place, progressS, sizeMb, placement.Tier, segmentsDone);
        Rows[placement.Step] = row.Holding(checkpoint with { Attempt = row.Report.Current.Number, Bundle = bundle });
        run.Emit(EventTypes.CheckpointSaved, new { ProgressS = progressS, SizeMb = sizeMb }, placement.Step, placement.Place);
    }

    public void Stall(int step) => Rows[step] = Rows[step] with { IsStalled = true };

    /// <summary>Moves the step off its satellite, unless its policy forbids that. The replan that follows finds it a new one.</summary>
    public async ValueTask FailOverAsync(int step, string reason)
    {
        var attempt = Rows[step].Report.Current;
        var from = attempt.Place!.Value;
        if (run.Graph.Steps[step].RetryPolicy == RetryPolicy.Fail)
        {
            await FailAsync(step, $"{reason} on {run.Theatre.IdOf(from)}, and its retry_policy is fail");
            return;
        }

        await StopAsync(step, StepState.FailedOver, reason);
        await tell.OnBoardAsync(
            EventTypes.Failover, step, from, new { FromSatellite = run.Theatre.IdOf(from), Reason = reason, Attempt = attempt.Number });
    }

    /// <summary>Fails the step, and skips all that have not started and need it.</summary>
    public async ValueTask FailAsync(int step, string reason)
    {
        if (Rows[step].State == StepState.Completed)
        {
            await RedoAsync(step);
        }

        await EndAsync(step, StepState.Failed, EventTypes.StepFailed, reason);
        var doomed = new Queue<int>([step]);
        while (doomed.TryDequeue(out var parent))
        {
            foreach (var child in run.Graph.Children[parent].Where(child => Rows[child].State == StepState.Pending))
            {
                await EndAsync(
                    child, StepState.Skipped, EventTypes.StepSkipped, $"it needs step '{run.Graph.Steps[step].Id}', which failed");
                doomed.Enqueue(child);
            }
        }
    }

    public ValueTask InterruptAsync(int step, string reason) => EndAsync(step, StepState.Interrupted, EventTypes.StepInterrupted, reason);

    public async ValueTask RedoAsync(int step)
    {
        await OrderAsync(step, new StepOrder.Redo());
        Rows[step] = Rows[step] with { Placement = null, OutputHolders = [] };
    }

    public async ValueTask StopAsync(int step, StepState outcome, string? reason, bool isRetried = false)
    {
        if (Rows[step].State == StepState.Executing)
        {
            await DrawAsync(Rows[step].Placement!, isOn: false);
        }

        await OrderAsync(step, new StepOrder.Stop(outcome, reason, isRetried));
        Rows[step] = Rows[step] with { Placement = null, AwaitsRecovery = false };
    }

    public async ValueTask<StepReport> OrderAsync(int step, StepOrder order)
    {
        var before = Rows[step];
        order = order with { AtS = run.NowS, Attempt = before.Report.Current.Number };

        // A step is opened only when it is first due, so handing out, moving or cancelling a large plan costs no write for each.
        if (!before.IsOpen && order is not (StepOrder.Assign or StepOrder.Stop))
        {
            await run.Crew.TellStepAsync(step, new StepOrder.Open(new(before.Report, TimetableOf(before.Placement!))));
            before = before with { IsOpen = true };
        }

        var reply = before.IsOpen ? await run.Crew.TellStepAsync(step, order) : StepMachine.Apply(new(before.Report, null), order).Reply;
        if (reply.Refusal is not null)
        {
            throw new InvalidOperationException($"Step '{run.Graph.Steps[step].Id}' refused {order.GetType().Name}: {reply.Refusal}.");
        }

        var row = before with { Report = reply.Report, IsWaiting = order is StepOrder.Wait, IsStalled = false, IsLeftToAgent = false };
        var isSameAttempt = (row.Report.Current.Number, row.Report.Current.Place) == (order.Attempt, before.Report.Current.Place);
        Rows[step] = isSameAttempt ? row : row with { ReportsHeard = 0, ProgressS = 0 };
        return reply.Report;
    }

    private ValueTask CompletedAsync(Placement placement, Attempt attempt)
    {
        var outputMb = run.Graph.Steps[placement.Step].WorkAt(placement.Tier).OutputMb;
        Rows[placement.Step] = Rows[placement.Step] with { OutputMb = outputMb, OutputHolders = [placement.Place], Checkpoints = [] };
        return tell.CompletedAsync(placement, attempt);
    }

    private async ValueTask EndAsync(int step, StepState outcome, string eventType, string reason)
    {
        var attempt = Rows[step].Report.Current;
        await StopAsync(step, outcome, reason);
        run.Emit(eventType, new { Attempt = attempt.Number, Reason = reason }, step, attempt.Place);
    }

    private ValueTask DrawAsync(Placement placement, bool isOn)
    {
        var load = run.Graph.Steps[placement.Step].LoadAt(run.Theatre.ComputeSpeedOf(placement.Place));
        return members.DrawAsync(placement.Place, $"step {placement.Step}", isOn ? load : null);
    }

    private Timetable TimetableOf(Placement placement)
    {
        var step = run.Graph.Steps[placement.Step];
        var (speed, fromS) = (run.Theatre.ComputeSpeedOf(placement.Place), placement.ResumedFrom?.ProgressS ?? 0);
        return new(placement.Place, placement.Segments, speed, fromS, step.WorkAt(placement.Tier).ComputeS, step.CheckpointIntervalS);
    }
}
