using System.Text.Json.Serialization;

namespace OrbitalGrains.Orbits.Geometry;

/// <summary>A half-open stretch of time, as offsets from the horizon's start.</summary>
public readonly record struct Interval(double StartS, double EndS)
{
    /// <summary>The end less the start.</summary>
    [JsonIgnore]
    public double DurationS => EndS - StartS;
}

/// <summary>A longest stretch at or above a site's mask, cut at the ends of the horizon. Both edges lie inside it.</summary>
public readonly record struct Pass(double StartS, double EndS, double MaxElevationDeg)
{
    /// <summary>The end less the start.</summary>
    [JsonIgnore]
    public double DurationS => EndS - StartS;
}

/// <summary>A longest stretch of sunlight or of eclipse, cut at the ends of the horizon.</summary>
public readonly record struct Window(double StartS, double EndS, bool IsEclipse)
{
    /// <summary>The end less the start.</summary>
    [JsonIgnore]
    public double DurationS => EndS - StartS;
}
