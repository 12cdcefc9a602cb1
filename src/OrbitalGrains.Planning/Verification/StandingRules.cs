using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Verification;

/// <summary>A satellite in trouble is asked for no more than its standing allows.</summary>
internal static class StandingRules
{
    public static IEnumerable<string> Faults(Audit audit)
    {
        var statuses = audit.Situation.Satellites;

        // What a step that waits for a recovery may have brought to its satellite.
        var awaited = new HashSet<(Cargo, int Place)>();
        foreach (var placement in audit.NewPlacements.Where(p => StandingOf(p.Place) != Standing.Healthy))
        {
            if (StandingOf(placement.Place) == Standing.Unhealthy && audit.StepOf(placement).RetryPolicy == RetryPolicy.RetryNextWindow)
            {
                awaited.UnionWith(Cargo.NeededBy(placement, audit.Graph).Select(cargo => (cargo, placement.Place)));
            }
            else
            {
                yield return $"{audit.Name(placement)} is on a satellite that is {Json.Word(StandingOf(placement.Place))}.";
            }
        }

        foreach (var transfer in audit.NewTransfers)
        {
            foreach (var hop in transfer.Hops)
            {
                if (StandingOf(hop.From) is not Standing.Healthy and var sender && (sender == Standing.Lost || hop.From != transfer.From))
                {
                    yield return $"{audit.Name(hop)} is sent by a satellite that is {Json.Word(sender)}.";
                }

                if (StandingOf(hop.To) != Standing.Healthy && !(hop.To == transfer.To && awaited.Contains((Cargo.Of(transfer), hop.To))))
                {
                    yield return $"{audit.Name(hop)} is received by a satellite that is {Json.Word(StandingOf(hop.To))}.";
                }

                if (hop.Kind == HopKind.Isl && (IsIslDown(hop.From) || IsIslDown(hop.To)))
                {
                    yield return $"{audit.Name(hop)} uses an ISL that is down.";
                }
            }
        }

        Standing StandingOf(int place) => statuses.GetValueOrDefault(place)?.Standing ?? Standing.Healthy;

        bool IsIslDown(int place) => statuses.GetValueOrDefault(place)?.IslDown ?? false;
    }
}
