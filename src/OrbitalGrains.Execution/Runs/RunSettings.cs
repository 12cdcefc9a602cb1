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
}
