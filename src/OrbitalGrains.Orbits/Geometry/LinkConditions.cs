using OrbitalGrains.Orbits.Propagation;

namespace OrbitalGrains.Orbits.Geometry;

/// <summary>Holds while two satellites are within a link's range. The margin is in square kilometres.</summary>
internal readonly struct WithinRange(Trajectory a, Trajectory b) : ICondition
{
    public double MaxCurvature => SquaredDistanceCurvature(a.Envelope, b.Envelope, a.Envelope.RadiusKm.Max + b.Envelope.RadiusKm.Max);

    public static double Margin(Vec3 aKm, Vec3 bKm) => Link.MaxRangeKm * Link.MaxRangeKm - (aKm - bKm).LengthSquared;

    public static double SquaredDistanceCurvature(in OrbitEnvelope a, in OrbitEnvelope b, double farthestKm)
    {
        var speedKmS = a.MaxSpeedKmS + b.MaxSpeedKmS;
        return 2 * (speedKmS * speedKmS + farthestKm * (a.MaxAccelerationKmS2 + b.MaxAccelerationKmS2));
    }

    public double MarginAt(double offsetS) => Margin(a.PositionTemeKm(offsetS), b.PositionTemeKm(offsetS));
}

/// <summary>
/// Holds while the line between two satellites that are within range clears the atmosphere. That is so exactly when it is no longer
/// than their two tangents to the atmosphere put together. The margin is in square kilometres.
/// </summary>
internal readonly struct ClearOfAtmosphere(Trajectory a, Trajectory b) : ICondition
{
    // A tangent's rates have no bound at the very top of the atmosphere. This one belongs to a height of 200 m above it.
    private const double ShortestTangentKm = 50;

    /// <summary>True of orbits so high that the range runs out first.</summary>
    public bool AlwaysHolds => TangentKm(a.Envelope.RadiusKm.Min) + TangentKm(b.Envelope.RadiusKm.Min) > Link.MaxRangeKm;

    public double MaxCurvature
    {
        get
        {
            var (first, second) = (TangentLimits(a.Envelope), TangentLimits(b.Envelope));
            var rateKmS = first.RateKmS + second.RateKmS;
            return 2 * (rateKmS * rateKmS + (first.LengthKm + second.LengthKm) * (first.CurvatureKmS2 + second.CurvatureKmS2))
                + WithinRange.SquaredDistanceCurvature(a.Envelope, b.Envelope, Link.MaxRangeKm);
        }
    }

    public static double Margin(Vec3 aKm, Vec3 bKm)
    {
        var reachKm = TangentKm(aKm.Length) + TangentKm(bKm.Length);
        return reachKm * reachKm - (aKm - bKm).LengthSquared;
    }

    public double MarginAt(double offsetS) => Margin(a.PositionTemeKm(offsetS), b.PositionTemeKm(offsetS));

    private static double TangentKm(double radiusKm) =>
        radiusKm > Earth.AtmosphereRadiusKm ? Math.Sqrt(radiusKm * radiusKm - Earth.AtmosphereRadiusKm * Earth.AtmosphereRadiusKm) : 0;

    private static (double LengthKm, double RateKmS, double CurvatureKmS2) TangentLimits(in OrbitEnvelope orbit)
    {
        var shortestKm = Math.Max(TangentKm(orbit.RadiusKm.Min), ShortestTangentKm);
        var leverage = double.Hypot(shortestKm, Earth.AtmosphereRadiusKm) / shortestKm;
        var rateKmS = leverage * orbit.MaxRadialSpeedKmS;
        return (TangentKm(orbit.RadiusKm.Max), rateKmS, leverage * orbit.MaxRadialAccelerationKmS2 + rateKmS * rateKmS / shortestKm);
    }
}
