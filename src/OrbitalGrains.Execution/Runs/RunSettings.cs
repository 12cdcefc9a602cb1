namespace OrbitalGrains.Execution.Runs;

internal enum RunMode
{
    Simulated,
    Live,
}

internal enum OnInterrupt
{
    Hold,
    Resume,
}

/// <param name="SpeedMultiplier">Mission seconds to a wall second; 0 is as fast as it can go.</param>
internal sealed record RunSettings(RunMode Mode, double SpeedMultiplier, OnInterrupt OnInterrupt, IReadOnlyList<Fault> Faults)
{
    public const double DefaultSimulatedSpeed = 100;

    public static RunSettings Undisturbed { get; } = new(RunMode.Simulated, 0, OnInterrupt.Hold, []);
}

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
