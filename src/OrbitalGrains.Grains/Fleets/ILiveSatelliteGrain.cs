using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Grains.Recovery;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Grains.Fleets;

/// <summary>A real satellite: its lifecycle, health, agent and deadlines. Keyed by tenant and satellite; it needs no fleet.</summary>
[Alias("live-satellite")]
internal interface ILiveSatelliteGrain : IGrainWithStringKey
{
    [Alias("claim")]
    [return: Immutable]
    Task<Claim> ClaimAsync();

    /// <summary>Starts afresh in a fleet, unless another has claimed it in the meantime.</summary>
    [Alias("join")]
    [return: Immutable]
    Task<Claim> JoinAsync([Immutable] Invitation invitation);

    /// <summary>Reads its mail, and sends its news.</summary>
    [Alias("catch-up"), Repeatable]
    [return: Immutable]
    Task<SatelliteSight> CatchUpAsync();

    /// <summary>Its answer to the command with this seq in its fleet's log.</summary>
    [Alias("answer"), Repeatable]
    [return: Immutable]
    Task<CommandAnswer> AnswerAsync(long seq);

    [Alias("register")]
    [return: Immutable]
    Task<SatelliteSight> RegisterAsync(string satelliteId, [Immutable] AgentRegistration agent);

    /// <returns>Null where the satellite has another agent, or has departed.</returns>
    [Alias("beat"), Repeatable]
    [return: Immutable]
    Task<SatelliteSight?> BeatAsync([Immutable] Beat beat);

    /// <returns>Null where the satellite has another agent.</returns>
    [Alias("depart")]
    [return: Immutable]
    Task<SatelliteSight?> DepartAsync(string agentId);
}

/// <summary>The fleet that last claimed a satellite, which may have let it go since.</summary>
/// <param name="Count">Grows with every claim.</param>
internal sealed record Claim(string? FleetId, long Count, bool HasAgent);

/// <param name="ClaimCount">That of the claim which the fleet has found to be void.</param>
internal sealed record Invitation(string FleetId, long ClaimCount, MemberProfile Profile, Autonomy Autonomy);

/// <summary>A satellite as it is now.</summary>
/// <param name="FleetId">Null where it is in no fleet.</param>
/// <param name="Wanted">The state that it should be in, or make for. Null while it waits for peers.</param>
/// <param name="PresentCount">Of its fleet.</param>
internal sealed record SatelliteSight(string? FleetId, MemberStatus Status, Pulse? Pulse, Phase? Wanted, int PresentCount);
