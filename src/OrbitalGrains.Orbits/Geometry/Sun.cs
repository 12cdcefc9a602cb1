namespace OrbitalGrains.Orbits.Geometry;

/// <summary>The Sun's geometric direction, from Newcomb's theory cut to its largest terms.</summary>
internal static class Sun
{
    /// <summary>The fastest that the direction turns, in January.</summary>
    public const double MaxTurnRateRadS = 2.1e-7;

    // Terrestrial Time less UTC since 2017. A minute's error here moves the Sun by 0.0007 degrees.
    private const double ClockGapDays = 69.184 / 86_400;

    public static Vec3 DirectionTeme(double daysSinceJ2000)
    {
        var t = 1 + (daysSinceJ2000 + ClockGapDays) / 36_525; // centuries since 1900
        var anomalyDeg = 358.47583 + t * (35_999.04975 - 0.00015 * t);
        var centreDeg = (1.91946 - 0.004789 * t) * Sin(anomalyDeg) + (0.020094 - 0.0001 * t) * Sin(2 * anomalyDeg)
            + 0.000293 * Sin(3 * anomalyDeg);
        var venusDeg = 0.00134 * Cos(153.23 + 22_518.7541 * t) + 0.00154 * Cos(216.57 + 45_037.5082 * t);
        var jupiterDeg = 0.002 * Cos(312.69 + 32_964.3577 * t);
        var moonDeg = 0.00179 * Sin(350.74 + 445_267.1142 * t);
        var longPeriodDeg = 0.00178 * Sin(231.19 + 20.2 * t);
        var moonNodeDeg = 259.18 - 1934.142 * t;
        var nutationDeg = -0.00478 * Sin(moonNodeDeg);

        var longitudeDeg = 279.69668 + t * (36_000.76892 + 0.0003025 * t)
            + centreDeg + venusDeg + jupiterDeg + moonDeg + longPeriodDeg + nutationDeg;
        var obliquityDeg = 23.452294 - 0.0130125 * t + 0.00256 * Cos(moonNodeDeg);
        var trueOfDate = new Vec3(Cos(longitudeDeg), Sin(longitudeDeg) * Cos(obliquityDeg), Sin(longitudeDeg) * Sin(obliquityDeg));

        // TEME has the true equator but the mean equinox.
        return trueOfDate.InAxesTurnedBy(double.DegreesToRadians(nutationDeg * Cos(obliquityDeg)));
    }

    private static double Sin(double degrees) => double.SinPi(degrees / 180);

    private static double Cos(double degrees) => double.CosPi(degrees / 180);
}
