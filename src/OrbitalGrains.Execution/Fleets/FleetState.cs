using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Fleets;

/// <summary>The last beat's reading. It is kept in memory, so a restart forgets it until the next beat.</summary>
internal sealed record Pulse(Reading Reading, DateTimeOffset At);

/// <param name="Config">The role and conditions that its next <c>initialize</c> takes up.</param>
internal sealed record MemberState(MemberStatus Status, Autonomy Config, Pulse? Pulse);

/// <summary>A fleet as of the entry <paramref name="Seq"/> of its log.</summary>
/// <param name="Members">Null in a summary.</param>
internal sealed record FleetState(
    string Id, DateTimeOffset CreatedAt, long Seq, bool Degraded, int MemberCount, int PresentCount, IReadOnlyList<MemberState>? Members);
