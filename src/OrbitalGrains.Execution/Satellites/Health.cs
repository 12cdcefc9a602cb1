using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Satellites;

/// <summary>Why a satellite may run no step, in the order in which the reasons are tested.</summary>
internal enum Ailment
{
    BatteryCritical,
    ThermalExceedance,
    ComputeUnavailable,
}

/// <summary>
/// The failover thresholds. Between them and the planning limits a satellite finishes what it has, and takes nothing new.
/// </summary>
internal static class Health
{
    public const double LowSoc = 0.15;
    public const double HotC = 75;

    // A plan may go right up to a limit, and the run sums the same loads in other pieces.
    public const double Tolerance = 1e-6;

    private const double CriticalSoc = 0.10;

    /// <summary>A gauge may read a little past its ends.</summary>
    public static double? SocOf(double? batteryPercent) => batteryPercent is { } percent ? Math.Clamp(percent / 100, 0, 1) : null;

    public static Ailment? AilmentOf(double soc, double temperatureC) =>
        soc < CriticalSoc ? Ailment.BatteryCritical
        : temperatureC > HotC ? Ailment.ThermalExceedance
        : soc < LowSoc ? Ailment.ComputeUnavailable
        : null;

    public static bool IsEligible(double soc, double temperatureC) =>
        soc >= Limits.MinSoc - Tolerance && temperatureC <= Limits.MaxTemperatureC + (100 * Tolerance);
}
