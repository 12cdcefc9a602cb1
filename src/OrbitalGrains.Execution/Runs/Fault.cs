namespace OrbitalGrains.Execution.Runs;

internal enum FaultType
{
    Battery,
    Temperature,
    Error,
    Safe,
    Silence,
    Depart,
    IslDown,
}

/// <summary>
/// Strikes either <see cref="SatelliteId"/> or the satellite that runs <see cref="StepId"/>. Both are ids of the mission.
/// </summary>
/// <param name="Value">Percent for a battery fault, °C for a temperature fault, and null for the others.</param>
internal sealed record Fault(FaultType Type, double? Value = null)
{
    public string? SatelliteId { get; init; }

    /// <summary>The mission time, with a satellite. A time that has passed means now.</summary>
    public double AtS { get; init; }

    public string? StepId { get; init; }

    /// <summary>With a step: how long after it first starts. A time that has passed means now.</summary>
    public double AfterS { get; init; }
}
