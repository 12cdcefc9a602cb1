namespace OrbitalGrains.Orbits.Geometry;

/// <summary>A place on WGS-84, with the least elevation at which it sees a satellite.</summary>
/// <param name="LatDeg">The geodetic latitude, from -90 to 90.</param>
/// <param name="LonDeg">The longitude, east of Greenwich.</param>
/// <param name="AltitudeM">The height above the ellipsoid.</param>
/// <param name="MinElevationDeg">The mask, from -90 to 90.</param>
public sealed record Site(double LatDeg, double LonDeg, double AltitudeM, double MinElevationDeg);

/// <summary>The point of WGS-84 under a satellite, and the height above it.</summary>
public readonly record struct SubPoint(double LatDeg, double LonDeg, double AltitudeKm);
