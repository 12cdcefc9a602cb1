using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Steps;

/// <summary>Decides whether a step that is due may start: its inputs, its conditions, its satellite's health and its energy.</summary>
/// <remarks>A step starts at its planned time or not at all. Whatever makes it late leads to a replan, which decides its tier and segments anew.</remarks>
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
        && run.Graph.Parents[placement.Step].Select(parent => run.State.Steps[parent]).All(parent =>
            parent.State == StepState.Completed && (parent.OutputMb == 0 || parent.OutputHolders.Contains(placement.Place)));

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

        // A satellite that is mostly out of reach confirms a step by pulling it, so its silence is no sign yet.
        if (own is { IsDead: true } && run.Theatre.Satellites[place].Autonomy.Contact == Contact.GroundPasses)
        {
            steps.Stall(step);
            return false;
        }

        var isConfirmed = own is null or { IsDead: false, Self.Phase: Phase.Run };
        var awaited = peers.Where(peer => peer.News!.Phase != Phase.Run).Select(peer => peer.Name).ToList();
        if (isConfirmed && awaited.Count == 0)
        {
            return true;
        }

        if (!row.IsWaiting)
        {
            var report = await steps.OrderAsync(step, new StepOrder.Wait(terms.ConditionTimeoutS));
            run.Emit(EventTypes.StepWaiting, new { WaitsFor = isConfirmed ? awaited : [own!.Self.Name, .. awaited], UntilS = report.WaitEndsS }, step, place);
            return false;
        }

        if (isConfirmed)
        {
            return await FailAsync(step, $"{ConditionTimeout}: {string.Join(", ", awaited)} did not reach RUN in {terms.ConditionTimeoutS:0.###} s");
        }

        run.State.Members[place] = run.State.Members[place] with { IsWithdrawn = true };
        run.AskForReplan(ConditionTimeout);
        return false;
    }

    private async ValueTask<bool> FailAsync(int step, string reason)
    {
        await steps.FailAsync(step, reason);
        run.AskForReplan("step_failed");
        return false;
    }
}
