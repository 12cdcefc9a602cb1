using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Execution.Transfers;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Runs;

/// <summary>The ways in which a run stops, for a while or for good.</summary>
internal sealed class Halts(RunContext run, StepRunner steps, TransferRunner transfers)
{
    /// <summary>
    /// The members are in SAFE. Their steps stop and keep their checkpoints; those of a lost satellite fail over on resuming.
    /// </summary>
    public async ValueTask InterruptAsync(string reason)
    {
        foreach (var (step, _) in run.State.Steps.Where(
            row => row is { State: StepState.Executing, Placement.Place: not Place.Ground and var place }
            && run.StandingOf(place) != Standing.Lost))
        {
            await steps.InterruptAsync(step, reason);
        }

        foreach (var (id, _) in run.State.Transfers.Where(row => row is { State: TransferState.Scheduled, HopsStarted: > 0 }))
        {
            await transfers.StallAsync(id);
        }

        run.State.Header = run.State.Header with { Status = RunStatus.Interrupted };
        run.Emit(EventTypes.JobInterrupted, new { Reason = reason });
    }

    /// <summary>What is unfinished now was waiting for a satellite that never recovered, or whose silence was never noticed.</summary>
    public async ValueTask GiveUpAtDeadlineAsync()
    {
        await DropTransfersAsync("deadline");
        foreach (var step in run.Graph.TopologicalOrder)
        {
            var row = run.State.Steps[step];
            if (row.IsUnfinished || row.OwesResult)
            {
                await steps.FailAsync(
                    step, $"{(row.IsUnfinished ? "it was not done" : "its output had not reached the ground")} by the deadline");
            }
        }
    }

    public async ValueTask AbandonAsync(RunStatus status, string reason)
    {
        await DropTransfersAsync(Json.Word(status));
        foreach (var (step, _) in run.State.Steps.Where(row => row.IsUnfinished))
        {
            await steps.StopAsync(step, StepState.Cancelled, reason);
        }

        run.State.Header = run.State.Header with { Status = status };
        run.Emit(status == RunStatus.Cancelled ? EventTypes.JobCancelled : EventTypes.JobFailed, new { Status = status, Reason = reason });
    }

    public void Finish()
    {
        var failed = run.State.Steps.Where(row => row.State == StepState.Failed).ConvertAll(step => run.Graph.Steps[step.Id].Id);
        run.State.Header = run.State.Header with { Status = failed.Count == 0 ? RunStatus.Completed : RunStatus.Partial };
        var (status, degraded) = (run.State.Header.Status, run.State.Header.Degraded);
        var summary =
            new { Status = status, TotalDurationS = run.NowS, Degraded = degraded, FailedSteps = failed.Count == 0 ? null : failed };
        run.Emit(failed.Count == 0 ? EventTypes.JobCompleted : EventTypes.JobFailed, summary);
    }

    private async ValueTask DropTransfersAsync(string reason)
    {
        foreach (var (id, _) in run.State.Transfers.Where(row => row.IsUnfinished))
        {
            await transfers.DropAsync(id, reason);
        }
    }
}
