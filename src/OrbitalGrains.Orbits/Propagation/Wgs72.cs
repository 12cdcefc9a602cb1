namespace OrbitalGrains.Orbits.Propagation;

/// <summary>The gravity model that element sets are fitted with. SGP4 counts in Earth radii, minutes and radians.</summary>
internal static class Wgs72
{
    public const double MuKm3S2 = 398_600.8;
    public const double RadiusKm = 6378.135;
    public const double J2 = 0.001082616;
    public const double J3 = -0.00000253881;
    public const double J4 = -0.00000165597;

    /// <summary>The square root of mu, in Earth radii and minutes.</summary>
    public static readonly double Ke = 60 / Math.Sqrt(RadiusKm * RadiusKm * RadiusKm / MuKm3S2);

    /// <summary>Kepler's third law: Earth radii from radians a minute.</summary>
    public static double SemiMajorAxis(double meanMotion) => PortableMath.Square(PortableMath.Cbrt(Ke / meanMotion));
}
