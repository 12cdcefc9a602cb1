using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Grains.Recovery;

namespace OrbitalGrains.Grains.Fleets;

/// <summary>A live fleet's members, degraded flag and log. It keeps records, decides nothing, and never waits for a satellite.</summary>
/// <remarks>A null result means that there is no such fleet.</remarks>
[Alias("fleet")]
internal interface IFleetGrain : IGrainWithStringKey
{
    /// <summary>Only <see cref="IFleetEditorGrain"/> calls this, once it holds every member.</summary>
    [Alias("define")]
    Task DefineAsync(string id, DateTimeOffset now, [Immutable] FleetDefinition definition);

    /// <summary>The definition, with the roles and conditions that commands have set since.</summary>
    [Alias("definition"), Repeatable]
    [return: Immutable]
    Task<FleetDefinition?> DefinitionAsync();

    [Alias("state"), Repeatable]
    [return: Immutable]
    Task<FleetState?> StateAsync(bool withMembers);

    [Alias("has"), Repeatable]
    Task<bool> HasAsync(string satelliteId);

    /// <summary>Logs a member's bulletins, and hands it its mail. Null for a satellite that is no member.</summary>
    [Alias("exchange")]
    [return: Immutable]
    Task<Delivery?> ExchangeAsync([Immutable] Dispatch dispatch);

    /// <summary>The ids of the members that have mail.</summary>
    [Alias("behind"), Repeatable]
    Task<string[]> BehindAsync();

    /// <returns>The command's seq, and the ids of the members that it is for.</returns>
    [Alias("command")]
    [return: Immutable]
    Task<PostedCommand?> PostAsync([Immutable] FleetCommand command);

    [Alias("events"), Repeatable]
    [return: Immutable]
    Task<EventPage?> EventsAsync(long offset, int limit);

    /// <summary>Has every member that may be asleep woken.</summary>
    [Alias("wake"), Repeatable]
    Task WakeAsync();
}

/// <param name="ReadSeq">Acknowledges the letters up to this one.</param>
internal sealed record Dispatch(string SatelliteId, long ReadSeq, IReadOnlyList<Bulletin> Bulletins, Pulse? Pulse);

internal sealed record Delivery(IReadOnlyList<Letter> Mail, int PresentCount);

internal sealed record PostedCommand(long Seq, IReadOnlyList<string> To);
