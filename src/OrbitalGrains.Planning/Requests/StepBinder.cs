using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <summary>Ties the satellites that a step names to the fleet.</summary>
internal sealed class StepBinder(NamedFleet fleet, Findings findings)
{
    private readonly bool _onlyRelays = fleet.Entries.Count > 0 && fleet.Entries.All(entry => entry.IsRelay);

    /// <summary>The step with its eligible satellites as ids.</summary>
    public Step Bind(StepEntry entry)
    {
        var (step, source, pins) = (entry.Step, entry.Source with { Findings = findings }, entry.Pins with { Findings = findings });
        if (fleet.Entries.Count == 0)
        {
            // The missing fleet is the one fault to tell.
            return step;
        }

        var eligible = step.EligibleSatellites?.Select(word => fleet.Roster.Single(word, pins)).OfType<int>().Distinct().ToList();
        if (eligible is { Count: > 0 } && eligible.TrueForAll(i => fleet.Entries[i].IsRelay))
        {
            pins.Fault(
                $"names only relays ({Wording.List([.. eligible.Select(IdOf)])}), which run no step. Add a satellite that computes.");
        }
        else if (_onlyRelays && step.Location == StepLocation.Onboard)
        {
            source.Fault("runs on board, but every satellite of the fleet is a relay. Add a satellite that computes.");
        }

        foreach (var peer in step.RequireStartingAfter)
        {
            PeerCheck.Find(fleet.Roster, peer, source.Inner(AutonomyReader.KeyOf(Transition.Starting)));
        }

        return step with
        {
            EligibleSatellites = eligible?.ConvertAll(IdOf),
            RequireStartingAfter = [.. step.RequireStartingAfter.Select(fleet.Roster.Spelling)],
        };
    }

    /// <summary>A bound step without the satellites that decay.</summary>
    /// <param name="decayed">By id, a clause that says when each of them decays.</param>
    /// <exception cref="PlanningException">The step needs one of them.</exception>
    public Step Without(IReadOnlyDictionary<string, string> decayed, Step step)
    {
        var awaited = step.RequireStartingAfter.Select(fleet.Roster.IndexOf).OfType<int>().Select(IdOf).FirstOrDefault(decayed.ContainsKey);
        if (awaited is not null)
        {
            throw Needs(awaited);
        }

        var eligible = step.EligibleSatellites?.Where(id => !decayed.ContainsKey(id)).ToList();
        if (eligible is null || eligible.Exists(id => !fleet.Entries[fleet.Roster.IndexOf(id)!.Value].IsRelay))
        {
            return step with { EligibleSatellites = eligible };
        }

        return step.Location == StepLocation.Either
            ? step with { Location = StepLocation.Ground, EligibleSatellites = null }
            : throw Needs(step.EligibleSatellites!.First(decayed.ContainsKey));

        PlanningException Needs(string id) => new($"Step {Wording.Quote(step.Id)} needs a satellite that has decayed: {decayed[id]}.");
    }

    private string IdOf(int satellite) => fleet.Entries[satellite].Id;
}
