namespace OrbitalGrains.Orbits.Geometry;

/// <summary>The Earth's shape (WGS-84) and its turning (GMST 1982, with UT1 = UTC and no polar motion).</summary>
internal static class Earth
{
    public const double RadiusKm = 6378.137;

    /// <summary>Below this height the air brings a satellite down, and blocks a link.</summary>
    public const double AtmosphereKm = 80;

    public const double AtmosphereRadiusKm = RadiusKm + AtmosphereKm;
    public const double J2000JulianDate = 2_451_545;
    public const double TurnRateRadS = Math.Tau / 86_400 * (1 + SiderealGainSPerCentury / (36_525.0 * 86_400));

    private const double SiderealGainSPerCentury = 8_640_184.812866;
    private const double Flattening = 1 / 298.257223563;
    private const double EccentricitySquared = Flattening * (2 - Flattening);

    private static readonly DateTimeOffset J2000 = new(2000, 1, 1, 12, 0, 0, TimeSpan.Zero);

    public static double DaysSinceJ2000(DateTimeOffset time) => (time - J2000).TotalDays;

    public static double GmstRad(double daysSinceJ2000)
    {
        var centuries = daysSinceJ2000 / 36_525;
        var seconds = 67_310.54841 + centuries * (SiderealGainSPerCentury + centuries * (0.093104 - 6.2e-6 * centuries));
        var turns = daysSinceJ2000 % 1 + seconds / 86_400;
        return Math.Tau * (turns - Math.Floor(turns));
    }

    /// <summary>A site's Earth-fixed position, and its unit vertical.</summary>
    public static (Vec3 PositionKm, Vec3 Up) Locate(Site site)
    {
        var (sinLat, cosLat) = PortableMath.SinCos(double.DegreesToRadians(site.LatDeg));
        var (sinLon, cosLon) = PortableMath.SinCos(double.DegreesToRadians(site.LonDeg));
        var up = new Vec3(cosLat * cosLon, cosLat * sinLon, sinLat);
        var normalKm = NormalKm(sinLat);
        return (up * (normalKm + site.AltitudeM / 1000) - new Vec3(0, 0, EccentricitySquared * normalKm * sinLat), up);
    }

    public static SubPoint SubPointOf(Vec3 earthFixedKm)
    {
        var fromAxisKm = double.Hypot(earthFixedKm.X, earthFixedKm.Y);
        var (sinLat, alongAxisKm) = (0.0, 0.0);
        // Each round gains two digits.
        for (var round = 0; round < 6; round++)
        {
            alongAxisKm = earthFixedKm.Z + EccentricitySquared * NormalKm(sinLat) * sinLat;
            sinLat = alongAxisKm / double.Hypot(fromAxisKm, alongAxisKm);
        }

        return new SubPoint(
            double.RadiansToDegrees(PortableMath.Atan2(alongAxisKm, fromAxisKm)),
            double.RadiansToDegrees(PortableMath.Atan2(earthFixedKm.Y, earthFixedKm.X)),
            double.Hypot(fromAxisKm, alongAxisKm) - NormalKm(sinLat));
    }

    // The length of the vertical from the surface down to the polar axis.
    private static double NormalKm(double sinLat) => RadiusKm / Math.Sqrt(1 - EccentricitySquared * sinLat * sinLat);
}
