using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <summary>Reads the elements that a fleet entry brings with it. Null stands for faulty ones.</summary>
internal static class OrbitReader
{
    private static readonly Bounds AltitudeKm = new("an altitude in km", Earth.AtmosphereKm, 400_000);
    private static readonly Bounds InclinationDeg = new("an angle in degrees", 0, 180);
    private static readonly Bounds AngleDeg = new("an angle in degrees", -360, 360);
    private static readonly Bounds Eccentricity = new("an eccentricity", 0, 0.99);

    /// <summary>Two lines, after a name line or not, as a list or as one pasted text.</summary>
    public static ElementSet? ReadTle(Field field)
    {
        var lines = field.List(most: 10)
            .SelectMany(
                part => (part.Scalar ?? "").Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
            .ToList();
        if (lines.Count is not (2 or 3))
        {
            field.Refuse("the two lines of a TLE, [line1, line2], with or without a name line before them");
            return null;
        }

        try
        {
            var warnings = new List<ElementWarning>();
            var elements = Tle.Parse(lines[^2], lines[^1], lines.Count == 3 ? lines[0] : null, warnings);
            warnings.ForEach(warning => field.Findings.Warn(warning.Code, $"{field.Label}: {warning.Message}"));
            return elements;
        }
        catch (ElementFormatException error)
        {
            field.Fault($"cannot be read: {error.Message}");
            return null;
        }
    }

    public static ElementSet? ReadDesign(FieldSet fields, DateTimeOffset epoch)
    {
        var altitudeKm = fields["altitude_km"].RequiredNumber(AltitudeKm);
        var orbit = new DesignOrbit(
            altitudeKm ?? 0,
            fields["inclination_deg"].Number(InclinationDeg) ?? 0,
            fields["raan_deg"].Number(AngleDeg) ?? 0,
            fields["eccentricity"].Number(Eccentricity) ?? 0,
            fields["arg_perigee_deg"].Number(AngleDeg) ?? 0,
            fields["mean_anomaly_deg"].Number(AngleDeg) ?? 0);
        return altitudeKm is null ? null : orbit.ToElements(epoch);
    }
}
