using System.Text.Json.Serialization;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Orbits.Propagation;

namespace OrbitalGrains.Orbits.Elements;

/// <summary>One satellite's SGP4 mean elements at one epoch. In JSON it is an OMM record, as CelesTrak writes it.</summary>
public sealed record ElementSet
{
    private const double SecondsPerDay = 86_400;

    /// <summary>Null where the source gave none.</summary>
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

    /// <summary>Kozai's mean motion, as in a TLE.</summary>
    [JsonPropertyName("MEAN_MOTION")]
    public double MeanMotionRevPerDay { get; init; }

    /// <summary>At least 0, and below 1.</summary>
    [JsonPropertyName("ECCENTRICITY")]
    public double Eccentricity { get; init; }

    /// <summary>From 0 to 180.</summary>
    [JsonPropertyName("INCLINATION")]
    public double InclinationDeg { get; init; }

    /// <summary>The right ascension of the ascending node.</summary>
    [JsonPropertyName("RA_OF_ASC_NODE")]
    public double RaanDeg { get; init; }

    /// <summary>The argument of perigee.</summary>
    [JsonPropertyName("ARG_OF_PERICENTER")]
    public double ArgPerigeeDeg { get; init; }

    /// <summary>At the epoch.</summary>
    [JsonPropertyName("MEAN_ANOMALY")]
    public double MeanAnomalyDeg { get; init; }

    /// <summary>0 in all published element sets for SGP4.</summary>
    [JsonPropertyName("EPHEMERIS_TYPE")]
    public int EphemerisType { get; init; }

    /// <summary>U for unclassified.</summary>
    [JsonPropertyName("CLASSIFICATION_TYPE")]
    public string Classification { get; init; } = "U";

    /// <summary>The NORAD number. 0 for an orbit on paper.</summary>
    [JsonPropertyName("NORAD_CAT_ID")]
    public long CatalogNumber { get; init; }

    /// <summary>The publisher's count of this satellite's element sets.</summary>
    [JsonPropertyName("ELEMENT_SET_NO")]
    public int ElementSetNumber { get; init; }

    /// <summary>The orbits since launch, as the source counts them.</summary>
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

    /// <summary>A day over the mean motion.</summary>
    [JsonIgnore]
    public double PeriodS => SecondsPerDay / MeanMotionRevPerDay;

    /// <summary>The semi-major axis less the Earth's equatorial radius.</summary>
    [JsonIgnore]
    public double AltitudeKm => PortableMath.Cbrt(Wgs72.MuKm3S2 * PortableMath.Square(PeriodS / Math.Tau)) - Earth.RadiusKm;

    /// <summary>The inverse of <see cref="AltitudeKm"/>.</summary>
    internal static double RevPerDayAt(double altitudeKm) =>
        SecondsPerDay / Math.Tau * Math.Sqrt(Wgs72.MuKm3S2 / PortableMath.Cube(Earth.RadiusKm + altitudeKm));
}
