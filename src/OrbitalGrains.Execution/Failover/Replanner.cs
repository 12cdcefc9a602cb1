using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Execution.Transfers;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Failover;

/// <summary>
/// Takes work off the satellites that cannot go on, has what is left planned again from now, and puts that plan in force.
/// </summary>
internal sealed class Replanner(RunContext run, Members members, StepRunner steps, TransferRunner transfers)
{
    // Each replan at one instant answers some member's trouble. Far more than that means the planner and the run disagree.
    private const int SpareRevisionsAtOneInstant = 100;

    public async ValueTask ReplanAsync(string reason)
    {
        if (run.State.Header.RevisionsThisInstant > SpareRevisionsAtOneInstant + run.State.Faults.Count
            + run.State.Members.Count + run.State.Steps.Count)
        {
            throw new InvalidOperationException(
                $"The run is replanned again and again at {run.NowS:0.###} s ({reason}), and gets no further.");
        }

        var surveyed = await members.SurveyAsync();
        Overwriting.ForgetWhatMayBeGone(run);
        await FailOverAsync();
        foreach (var (id, _) in run.State.Transfers.Where(row => row.IsUnfinished && (row.HopsStarted == 0 || row.IsBroken(run))))
        {
            await transfers.DropAsync(id, reason);
        }

        var (left, situation, schedule) = await PlanWhatIsLeftAsync(surveyed);
        foreach (var (id, _) in run.State.Transfers.Where(row => row.IsUnfinished).Except(left.Kept))
        {
            await transfers.DropAsync(id, "no_longer_needed");
        }

        foreach (var step in left.Lost)
        {
            run.Emit(EventTypes.StepOutputLost, new { Attempt = run.State.Steps[step].Report.Current.Number }, step);
            await steps.RedoAsync(step);
        }

        foreach (var step in left.LeftOut.Where(step => run.State.Steps[step].State == StepState.Pending))
        {
            await steps.AssignAsync(step, null);
            run.Emit(EventTypes.StepWaiting,
                new { Reason = "no satellite can take it, or a step that it needs, yet", UntilS = run.Mission.DeadlineS }, step);
        }

        var header = run.State.Header;
        run.State.Header = header with
        {
            Revision = header.Revision + 1,
            RevisionsThisInstant = header.RevisionsThisInstant + 1,
            WaitsForRecovery = left.LeftOut.Count > 0
                || schedule.Placements.Skip(situation.Running.Count)
                .Any(placement => run.State.Members.Find(placement.Place) is { Report.IsEligible: false }),
            PlannedEndS = Math.Max(run.NowS, schedule.EndS),
        };
        run.Emit(EventTypes.PlanRevised, new { run.State.Header.Revision, Reason = reason, TotalDurationS = run.State.Header.PlannedEndS });
        await PutInForceAsync(
            [.. schedule.Placements.Skip(situation.Running.Count)], [.. schedule.Transfers.Skip(situation.InFlight.Count)]);
    }

    /// <summary>Enlists the satellites that new work needs, and hands it out.</summary>
    public async ValueTask PutInForceAsync(IReadOnlyList<Placement> placements, IReadOnlyList<Transfer> newTransfers)
    {
        await EnlistAsync(placements, newTransfers);
        foreach (var placement in placements.OrderBy(placement => placement.StartS).ThenBy(placement => placement.Step))
        {
            await steps.AssignAsync(placement.Step, placement);
        }

        foreach (var transfer in newTransfers)
        {
            transfers.Schedule(transfer);
        }
    }

    /// <summary>Makes members of the satellites that the work uses, and of those that its conditions or a fault name.</summary>
    public ValueTask EnlistAsync(IReadOnlyList<Placement> placements, IReadOnlyList<Transfer> newTransfers)
    {
        var relays = newTransfers.SelectMany(transfer => transfer.Hops).SelectMany(hop => hop.Satellites);
        var named = placements.SelectMany(placement => run.Graph.Steps[placement.Step].RequireStartingAfter)
            .Concat(run.State.Faults.All().Select(fault => fault.Row.Fault.SatelliteId).OfType<string>())
            .Select(name => run.Names.IndexOf(name)).OfType<int>();
        return members.EnlistAsync(placements.Select(placement => placement.Place).Concat(relays).Concat(named));
    }

    private async ValueTask FailOverAsync()
    {
        foreach (var step in run.Graph.TopologicalOrder)
        {
            if (run.State.Steps[step] is { IsUnfinished: true, Report.Current.Place: { } place } row
                && run.State.Members.Find(place) is { Standing: not Standing.Healthy } member
                && !(member.Standing == Standing.Unhealthy && row is { AwaitsRecovery: true, State: StepState.Pending }))
            {
                await steps.FailOverAsync(step, member.Standing switch
                {
                    Standing.Lost => member.Report.Self.Trouble!.Value.Reason(),
                    Standing.Withdrawn => StartGate.ConditionTimeout,
                    _ => Json.Word(member.Report.Ailment!.Value),
                });
            }
        }
    }

    /// <summary>Each step that is given up changes what is still needed, so this plans until none is.</summary>
    private async ValueTask<(Outstanding, Situation, Schedule)> PlanWhatIsLeftAsync(Situation surveyed)
    {
        HashSet<int> parked = [];
        var staysWithAgent = run.Live is not null;
        while (true)
        {
            var left = new Outstanding(run, parked);
            if (left.FindHopeless() is { } hopeless)
            {
                await steps.FailAsync(hopeless.Step, hopeless.Reason);
                continue;
            }

            var situation = left.ToSituation(surveyed, staysWithAgent);
            var (schedule, failures) = await run.Crew.ReplanAsync(situation);
            if (failures.Count == 0)
            {
                return (left, situation, schedule);
            }

            if (staysWithAgent)
            {
                staysWithAgent = false;
                continue;
            }

            // An input may be stuck on a satellite that can send but not compute, and be quicker made again than fetched.
            var stuck = failures.SelectMany(failure => run.Graph.Parents[failure.Step].Append(failure.Step))
                .Where(left.IsOnlyOnAilingSatellites).ToHashSet();
            if (stuck.Count > 0 && new Outstanding(run, parked, writtenOff: stuck) is var anew && anew.FindHopeless() is null
                && anew.ToSituation(surveyed, staysWithAgent) is var without
                && await run.Crew.ReplanAsync(without) is { Failures: [] } rescued)
            {
                return (anew, without, rescued.Schedule);
            }

            // A lost output may not be needed any more once the other failures have been dealt with.
            var certain = failures.Where(failure => !left.Lost.Contains(failure.Step)).ToList();
            var reasons = (certain.Count > 0 ? certain : failures).ToDictionary(failure => failure.Step, failure => failure.Reason);
            foreach (var step in run.Graph.TopologicalOrder.Where(reasons.ContainsKey))
            {
                if (run.Graph.Parents[step].Any(parked.Contains)
                    || (run.Graph.Steps[step].RetryPolicy == RetryPolicy.RetryNextWindow && !situation.Settled.Contains(step)))
                {
                    parked.Add(step);
                }
                else if (run.State.Steps[step].State != StepState.Skipped)
                {
                    await steps.FailAsync(step, left.Lost.Contains(step) ? $"its output was lost, and {reasons[step]}" : reasons[step]);
                }
            }
        }
    }
}
