using OrbitalGrains.Execution.Events;

namespace OrbitalGrains.Execution.Lifecycle;

/// <summary>The events that tell a satellite's change, the same in a run's log and in a fleet's.</summary>
internal static class LifecycleEvents
{
    public static IEnumerable<(string Type, object Payload)> Of(Change change)
    {
        var (before, after, reason) = change;
        if (before.Phase != after.Phase)
        {
            yield return (EventTypes.SatelliteStateChanged, new { From = before.Phase.Word(), To = after.Phase.Word(), Reason = reason });
        }

        if (after.Trouble is not { } trouble || trouble == before.Trouble)
        {
            yield break;
        }

        var reaction = after.Role.ReactionTo(trouble);
        var payload = new { after.Name, Role = after.Role.Word(), Reason = trouble.Reason(), Reaction = reaction };
        if (trouble != Trouble.Error)
        {
            yield return (trouble == Trouble.Timeout ? EventTypes.SatelliteLost : EventTypes.SatelliteDeparted, payload);
        }

        if (reaction == Reaction.Warning)
        {
            yield return (EventTypes.SatelliteWarning, payload);
        }
    }
}
