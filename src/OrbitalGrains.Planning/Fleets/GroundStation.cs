using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Planning.Fleets;

internal sealed record GroundStation(string Id, string Name, Site Site, int Antennas = 1);
