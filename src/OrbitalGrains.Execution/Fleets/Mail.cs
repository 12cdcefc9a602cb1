using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Fleets;

/// <summary>All that a live satellite saves and announces of itself.</summary>
/// <param name="IntervalS">The interval that its heartbeats keep to.</param>
internal sealed record MemberStatus(Announcement Self, Ailment? Ailment, AgentRegistration? Agent, double IntervalS)
{
    public static MemberStatus Unheard(string id, string name, Autonomy autonomy) =>
        new(LifecycleState.New(id, name, autonomy, Presence.Absent).Self, null, null, Heartbeats.LongestIntervalS);
}

/// <summary>A change of status, which its satellite sends to the fleet's log until that has it.</summary>
/// <param name="Number">Grows with each bulletin of the satellite, so that a repeat is known as one.</param>
/// <param name="Reading">The one that last crossed a threshold.</param>
internal sealed record Bulletin(long Number, MemberStatus Status, string? Reason, Reading Reading);

/// <summary>What a satellite needs to know of its entry in the fleet, and takes up at once.</summary>
/// <param name="Passes">Given where only time in a ground pass counts as silence.</param>
internal sealed record MemberProfile(string Id, string Name, PassGeometry? Passes)
{
    public static MemberProfile Of(Satellite satellite, IReadOnlyList<GroundStation> stations) => new(
        satellite.Id,
        satellite.Name,
        satellite.Autonomy.Contact == Contact.GroundPasses ? new(satellite.Elements, [.. stations.Select(s => s.Site)]) : null);
}

internal sealed record PassGeometry(ElementSet Elements, IReadOnlyList<Site> Sites);

/// <summary>An entry of the fleet's log, as it concerns one satellite. It holds one of news, an order and a profile.</summary>
/// <param name="AtS">When it was logged, in Unix time.</param>
internal sealed record Letter(long Seq, double AtS)
{
    public Announcement? News { get; init; }

    /// <summary>The news tells of fresh trouble that interrupts.</summary>
    public bool Interrupts { get; init; }

    public Order? Order { get; init; }

    public MemberProfile? Profile { get; init; }
}

/// <param name="Config">The role and conditions that an <c>initialize</c> takes up.</param>
/// <param name="Peers">The peers that the satellite names, as they stood when the command was logged.</param>
internal sealed record Order(LifecycleCommand Command, Autonomy Config, IReadOnlyList<PeerAtOrder> Peers);

/// <param name="IsAddressed">The command goes to this peer too.</param>
internal sealed record PeerAtOrder(Announcement News, bool IsAddressed);
