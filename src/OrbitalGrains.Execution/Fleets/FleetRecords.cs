using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Fleets;

/// <summary>A fleet as its file gives it. One with no members stands for a deleted fleet.</summary>
/// <param name="Stations">Those whose passes count for <c>contact: "ground_passes"</c>.</param>
internal sealed record FleetDefinition(IReadOnlyList<LiveMember> Members, IReadOnlyList<GroundStation> Stations)
{
    public static FleetDefinition Empty { get; } = new([], []);
}

/// <param name="To">The ids of the members that it goes to; null for all.</param>
/// <param name="Config">A new role and conditions for each of them.</param>
internal sealed record FleetCommand(LifecycleCommand Command, IReadOnlyList<string>? To = null, Autonomy? Config = null);

/// <summary>What is put into a fleet's log: a member's bulletin, or a command.</summary>
internal sealed record Posting(Bulletin? Bulletin = null, FleetCommand? Command = null);

/// <summary>An event of a fleet. The first event of a posting holds that posting.</summary>
internal sealed record FleetLogEntry(RunEvent Event, Posting? Posting = null);

/// <summary>What the fleet has on record of a member.</summary>
/// <param name="Config">The role and conditions that its next <c>initialize</c> takes up.</param>
/// <param name="Named">The peers that its conditions name, or have named: the fleet cannot tell when it drops the old ones.</param>
/// <param name="Mail">The letters that it has not acknowledged.</param>
internal sealed record MemberRecord(Bulletin Latest, string Name, Autonomy Config, IReadOnlyList<string> Named, IReadOnlyList<Letter> Mail)
{
    public static MemberRecord Of(Satellite satellite) => new(
        new(0, MemberStatus.Unheard(satellite.Id, satellite.Name, satellite.Autonomy), null, Reading.None),
        satellite.Name, satellite.Autonomy, [], []);

    public MemberRecord Configured(Autonomy config) => this with
    {
        Config = config,
        Named = [.. Named.Union(config.Conditions.Select(condition => condition.Peer), StringComparer.OrdinalIgnoreCase)],
    };
}

/// <summary>A fleet's records after the entry <paramref name="Seq"/> of its log.</summary>
internal sealed record FleetSnapshot(
    long Seq, DateTimeOffset CreatedAt, DateTimeOffset At, bool Degraded, IReadOnlyList<MemberRecord> Members);
