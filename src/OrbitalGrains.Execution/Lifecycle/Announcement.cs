using System.Text.Json.Serialization;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Lifecycle;

internal enum Presence
{
    /// <summary>Not heard from yet.</summary>
    Absent,
    Present,

    /// <summary>Its heartbeat timed out.</summary>
    Silent,
    Departed,
}

/// <summary>All that a satellite tells its peers about itself. Each is complete, so a repeat or a late one can be ignored.</summary>
/// <param name="Version">Grows with every change.</param>
/// <param name="IsInterrupted">It is in SAFE for another's trouble, so it is not lost and interrupts no one in turn.</param>
internal sealed record Announcement(string Id, string Name, long Version, Role Role, Phase Phase, Presence Presence, bool IsInterrupted)
{
    [JsonIgnore]
    public Trouble? Trouble => Presence switch
    {
        Presence.Silent => Lifecycle.Trouble.Timeout,
        Presence.Departed => Lifecycle.Trouble.Departure,
        Presence.Present when Phase == Phase.Error || (Phase == Phase.Safe && !IsInterrupted) => Lifecycle.Trouble.Error,
        _ => null,
    };

    /// <summary>Whether waiting for this satellite is pointless.</summary>
    [JsonIgnore]
    public bool IsGone => Presence != Presence.Present || Phase == Phase.Error;

    public bool AnswersTo(string nameOrId) =>
        Id.Equals(nameOrId, StringComparison.OrdinalIgnoreCase) || Name.Equals(nameOrId, StringComparison.OrdinalIgnoreCase);
}
