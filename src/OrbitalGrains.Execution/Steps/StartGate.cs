using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Steps;

/// <summary>Decides whether a step that is due may start: its inputs, its conditions, its satellite's health and its energy.</summary>
/// <remarks>
/// A step starts at its planned time or not at all. Whatever makes it late leads to a replan, which decides its tier and segments anew.
/// </remarks>
internal sealed class StartGate(RunContext run, Members members, StepRunner steps)
{
    public const string ConditionTimeout = "condition_timeout";

    /// <summary>True if the step may start now. Otherwise it has been made to wait, stalled, failed or handed to a replan.</summary>
    public async ValueTask<bool> AdmitAsync(int step)
    {
        var row = run.State.Steps[step];
        var placement = row.Placement!;
        if (!HasItsInputs(row, placement))
        {
            steps.Stall(step);
            return false;
        }

        var satellite = placement.Place == Place.Ground ? null : await members.ReadAsync(placement.Place);
        if (!await ConditionsHoldAsync(step, satellite))
        {
            return false;
        }

        var hindrance = run.NowS > placement.StartS ? "late_start"
            : satellite is null ? null
            : run.Graph.Steps[step].Eclipse is not null && !EnergyCheck.Passes(run, placement, satellite.Bus) ? "energy_check_failed"
            : !satellite.IsEligible ? "satellite_not_eligible"
            : null;
        if (hindrance is not null)
        {
            run.AskForReplan(hindrance);
        }

        return hindrance is null;
    }

    private bool HasItsInputs(StepRow row, Placement placement) =>
        (placement.ResumedFrom is not { } checkpoint || row.Checkpoints.Contains(checkpoint with { Place = placement.Place }))
        && run.Graph.Parents[placement.Step].All(parent => run.State.Steps[parent].HasOutputAt(placement.Place));

    private async ValueTask<bool> ConditionsHoldAsync(int step, SatelliteReport? own)
    {
        var (terms, row) = (run.Graph.Steps[step], run.State.Steps[step]);
        var place = row.Placement!.Place;
        var peers = terms.RequireStartingAfter
            .Select(name => (Name: name, News: run.Names.IndexOf(name) is { } peer ? run.State.Members[peer].Report.Self : null)).ToList();
        if (peers.Find(peer => peer.News?.IsGone ?? true) is (not null, _) gone)
        {
            var how = gone.News is { Presence: Presence.Present } ? "in ERROR" : "absent";
            return await FailAsync(step, $"it must start after {gone.Name}, which is {how}");
        }

        var isInRun = own is null or { Self.Phase: Phase.Run };
        var awaited = peers.Where(peer => peer.News!.Phase != Phase.Run).Select(peer => peer.Name).ToList();
        var isReady = isInRun && awaited.Count == 0;

        // An agent confirms a start by reporting it, which ends the wait. A simulated satellite does so at once, unless it is dead.
        if (isReady && !run.IsRunByAgent(step, place) && !run.IsDead(place))
        {
            return true;
        }

        if (isReady && run.ConfirmsByPulling(place))
        {
            run.State.Steps[step] = row with { IsLeftToAgent = true };
        }
        else if (!row.IsWaiting)
        {
            var report = await steps.OrderAsync(step, new StepOrder.Wait(terms.ConditionTimeoutS * Math.Max(1, run.Speed)));
            if (!isReady || run.IsDead(place))
            {
                run.Emit(EventTypes.StepWaiting,
                    new { WaitsFor = awaited.Count > 0 ? awaited : [own!.Self.Name], UntilS = report.WaitEndsS }, step, place);
            }
        }
        else if (isInRun && !run.IsDead(place) && awaited.Count > 0)
        {
            await FailAsync(
                step, $"{ConditionTimeout}: {string.Join(", ", awaited)} did not reach RUN in {terms.ConditionTimeoutS:0.###} s");
        }
        else if (!await steps.GrantGraceAsync(step))
        {
            await NeverConfirmedAsync(step, place);
        }

        return false;
    }

    private async ValueTask NeverConfirmedAsync(int step, int place)
    {
        if (place == Place.Ground)
        {
            await steps.RetryOrFailAsync(step, $"{ConditionTimeout}: no ground agent started it");
        }
        else if (run.IsRunByAgent(step, place)
            && run.State.Steps.Any(other => other.State == StepState.Executing && other.Placement!.Place == place))
        {
            // The agent is not to blame while a step that runs long holds its processor.
            steps.Stall(step);
        }
        else
        {
            run.State.Members[place] = run.State.Members[place] with { IsWithdrawn = true };
            run.AskForReplan(ConditionTimeout);
        }
    }

    private async ValueTask<bool> FailAsync(int step, string reason)
    {
        await steps.FailAsync(step, reason);
        run.AskForReplan("step_failed");
        return false;
    }
}
