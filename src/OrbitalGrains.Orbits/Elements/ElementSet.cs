using System.Text.Json.Serialization;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Orbits.Propagation;

namespace OrbitalGrains.Orbits.Elements;

/// <summary>One satellite's SGP4 mean elements at one epoch. In JSON it is an OMM record, as CelesTrak writes it.</summary>
public sealed record ElementSet
{
    private const double SecondsPerDay = 86_400;

    [JsonPropertyName("OBJECT_NAME")]
    public string? Name { get; init; }

    /// <summary>The international designator, such as 1998-067A.</summary>
    [JsonPropertyName("OBJECT_ID")]
    public string? ObjectId { get; init; }

    /// <summary>Held in UTC and at a whole microsecond, as it is written.</summary>
    [JsonPropertyName("EPOCH")]
    [JsonConverter(typeof(EpochJsonConverter))]
    public DateTimeOffset Epoch
    {
        get;
        init => field = new DateTimeOffset(value.UtcTicks - value.UtcTicks % TimeSpan.TicksPerMicrosecond, TimeSpan.Zero);
    }

    [JsonPropertyName("MEAN_MOTION")]
    public double MeanMotionRevPerDay { get; init; }

    [JsonPropertyName("ECCENTRICITY")]
    public double Eccentricity { get; init; }

    [JsonPropertyName("INCLINATION")]
    public double InclinationDeg { get; init; }

    [JsonPropertyName("RA_OF_ASC_NODE")]
    public double RaanDeg { get; init; }

    [JsonPropertyName("ARG_OF_PERICENTER")]
    public double ArgPerigeeDeg { get; init; }

    [JsonPropertyName("MEAN_ANOMALY")]
    public double MeanAnomalyDeg { get; init; }

    [JsonPropertyName("EPHEMERIS_TYPE")]
    public int EphemerisType { get; init; }

    [JsonPropertyName("CLASSIFICATION_TYPE")]
    public string Classification { get; init; } = "U";

    /// <summary>0 for an orbit on paper.</summary>
    [JsonPropertyName("NORAD_CAT_ID")]
    public long CatalogNumber { get; init; }

    [JsonPropertyName("ELEMENT_SET_NO")]
    public int ElementSetNumber { get; init; }

    [JsonPropertyName("REV_AT_EPOCH")]
    public int RevolutionsAtEpoch { get; init; }

    /// <summary>The drag term, per Earth radius.</summary>
    [JsonPropertyName("BSTAR")]
    public double BStar { get; init; }

    /// <summary>As in a TLE: half the derivative, in rev/day². SGP4 does not use it.</summary>
    [JsonPropertyName("MEAN_MOTION_DOT")]
    public double MeanMotionDot { get; init; }

    /// <summary>As in a TLE: a sixth of the second derivative, in rev/day³. SGP4 does not use it.</summary>
    [JsonPropertyName("MEAN_MOTION_DDOT")]
    public double MeanMotionDdot { get; init; }

    [JsonIgnore]
    public double PeriodS => SecondsPerDay / MeanMotionRevPerDay;

    /// <summary>The semi-major axis less the Earth's equatorial radius.</summary>
    [JsonIgnore]
    public double AltitudeKm => PortableMath.Cbrt(Wgs72.MuKm3S2 * PortableMath.Square(PeriodS / Math.Tau)) - Earth.RadiusKm;

    /// <summary>The inverse of <see cref="AltitudeKm"/>.</summary>
    internal static double RevPerDayAt(double altitudeKm) =>
        SecondsPerDay / Math.Tau * Math.Sqrt(Wgs72.MuKm3S2 / PortableMath.Cube(Earth.RadiusKm + altitudeKm));
}
