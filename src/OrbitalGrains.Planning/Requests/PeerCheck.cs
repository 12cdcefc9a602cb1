using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <summary>Checks the peers that conditions name, once every satellite's name is known.</summary>
internal static class PeerCheck
{
    /// <param name="fleet">Each member's entry in the request and its autonomy, in the roster's order.</param>
    public static void OfFleet(Roster roster, IReadOnlyList<(Field Source, Autonomy Autonomy)> fleet)
    {
        foreach (var transition in Enum.GetValues<Transition>())
        {
            var key = AutonomyReader.KeyOf(transition);
            var awaited = fleet
                .Select(member => member.Autonomy.Conditions.Where(c => c.Transition == transition)
                    .Select(c => Find(roster, c.Peer, member.Source.Inner(key))).OfType<int>().ToArray())
                .ToList();
            foreach (var cycle in Cycles.In(awaited))
            {
                var field = fleet[cycle[0]].Source.Inner(key);
                field.Fault(cycle.Length == 1
                    ? $"makes {Wording.Quote(roster.Members[cycle[0]].Name)} wait for itself; it must name other satellites."
                    : $"closes a cycle in {Json.Word(transition)}: "
                        + $"{Cycles.Spell(cycle, i => roster.Members[i].Name)}. Remove one of these conditions.");
            }
        }
    }

    /// <summary>The peer's place in the roster. An absent one gives a warning, and a name that several bear a fault.</summary>
    public static int? Find(Roster roster, string peer, Field field)
    {
        if (roster.IndexOf(peer) is not null)
        {
            return roster.Single(peer, field);
        }

        field.Findings.Warn(
            "unknown_peer", $"{field.Label} names {Wording.Quote(peer)}, which is not in the fleet, so that condition will fail.");
        return null;
    }
}
