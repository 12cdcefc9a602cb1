namespace OrbitalGrains.Orbits.Geometry;

/// <summary>A place on WGS-84, with the least elevation at which it sees a satellite.</summary>
public sealed record Site(double LatDeg, double LonDeg, double AltitudeM, double MinElevationDeg);

/// <summary>The point of WGS-84 under a satellite, and the height above it.</summary>
public readonly record struct SubPoint(double LatDeg, double LonDeg, double AltitudeKm);
