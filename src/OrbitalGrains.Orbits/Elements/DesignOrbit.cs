namespace OrbitalGrains.Orbits.Elements;

/// <summary>An orbit on paper.</summary>
/// <param name="AltitudeKm">The semi-major axis less the Earth's equatorial radius.</param>
/// <param name="InclinationDeg">The tilt of its plane against the equator.</param>
/// <param name="RaanDeg">The right ascension of the ascending node.</param>
/// <param name="Eccentricity">0 for a circle.</param>
/// <param name="ArgPerigeeDeg">The argument of perigee.</param>
/// <param name="MeanAnomalyDeg">Where the satellite is along it at the epoch.</param>
public sealed record DesignOrbit(
    double AltitudeKm,
    double InclinationDeg,
    double RaanDeg = 0,
    double Eccentricity = 0,
    double ArgPerigeeDeg = 0,
    double MeanAnomalyDeg = 0)
{
    /// <summary>Mean elements with no drag and no catalogue number.</summary>
    public ElementSet ToElements(DateTimeOffset epoch) => new()
    {
        Epoch = epoch,
        MeanMotionRevPerDay = ElementSet.RevPerDayAt(AltitudeKm),
        Eccentricity = Eccentricity,
        InclinationDeg = InclinationDeg,
        RaanDeg = WithinTurn(RaanDeg),
        ArgPerigeeDeg = WithinTurn(ArgPerigeeDeg),
        MeanAnomalyDeg = WithinTurn(MeanAnomalyDeg),
    };

    private static double WithinTurn(double angleDeg) => angleDeg - 360 * Math.Floor(angleDeg / 360);
}
