namespace OrbitalGrains.Planning.Verification;

/// <summary>How far a schedule may be off for rounding alone.</summary>
internal static class Tolerance
{
    public const double InstantS = 1e-6;
    public const double DistanceKm = 0.01;
    public const double ElevationDeg = 0.001;

    /// <summary>The time in which a low satellite moves <see cref="DistanceKm"/>.</summary>
    public const double WindowEdgeS = 0.0013;

    public const double IslCapacityShare = 0.001;
    public const double Soc = 1e-6;
    public const double TemperatureC = 1e-4;
    public const double Confidence = 1e-6;

    /// <summary>For a sum of sizes or shares: a millionth of the unit, which is a byte, and the last digits of a large one.</summary>
    public static double Of(double amount) => 1e-6 + (amount * 1e-9);
}
