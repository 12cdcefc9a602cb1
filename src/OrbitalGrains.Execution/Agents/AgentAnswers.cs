using OrbitalGrains.Planning;

namespace OrbitalGrains.Execution.Agents;

internal sealed record Registered(
    string Id, string Status, string SatelliteId, string? FleetId, string State, int IntervalMs, IReadOnlyList<Warning> Warnings);

/// <param name="WantedState">The state to be in, or to make for. Null while the satellite waits for its peers.</param>
internal sealed record BeatAnswer(bool Ok, int IntervalMs, string State, string? WantedState);
