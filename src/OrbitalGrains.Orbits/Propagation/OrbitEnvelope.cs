namespace OrbitalGrains.Orbits.Propagation;

/// <summary>Limits that an orbit keeps over a stretch of time. Searches use them to skip what cannot hold an event.</summary>
/// <param name="AxisKm">The semi-major axis.</param>
/// <param name="MaxEccentricity">With every long-period term.</param>
/// <param name="MotionRadS">How fast the satellite really goes round, drag's lead included.</param>
/// <param name="MayFail">Whether the eccentricity may leave the range that SGP4 allows.</param>
/// <param name="MayKink">Whether drag may take the eccentricity across SGP4's floor, which puts a corner in the path.</param>
internal readonly record struct OrbitEnvelope(
    Bounds AxisKm, double MaxEccentricity, Bounds MotionRadS, Bounds RadiusKm, bool MayFail, bool MayKink)
{
    // Room for the periodic terms, which change speeds and forces by a few parts in a thousand.
    private const double Slack = 1.02;
    private const double PeriodicEccentricity = 0.004;

    public double MaxSpeedKmS => Slack * CircularSpeedKmS * Math.Sqrt((1 + MaxEccentricity) / (1 - MaxEccentricity));

    public double MaxRadialSpeedKmS =>
        Slack * CircularSpeedKmS * (MaxEccentricity + PeriodicEccentricity) / Math.Sqrt(1 - MaxEccentricity * MaxEccentricity);

    public double MaxAccelerationKmS2 => Slack * CircularSpeedKmS * MotionRadS.Magnitude / PortableMath.Square(1 - MaxEccentricity);

    public double MaxRadialAccelerationKmS2 => MaxAccelerationKmS2 * (MaxEccentricity + 2 * PeriodicEccentricity);

    private double CircularSpeedKmS => AxisKm.Max * MotionRadS.Magnitude;
}
