namespace OrbitalGrains.Orbits.Elements;

/// <summary>Stand-ins for the two space stations, so that a first request works with an empty catalogue.</summary>
internal static class NominalOrbits
{
    /// <summary>A circle at the station's published altitude and inclination. It does not tell where the station really is.</summary>
    public static ElementSet? Find(long catalogNumber, DateTimeOffset epoch) => catalogNumber switch
    {
        25544 => new DesignOrbit(420, 51.64).ToElements(epoch).Named(catalogNumber, "ISS (ZARYA)", "1998-067A"),
        48274 => new DesignOrbit(390, 41.47).ToElements(epoch).Named(catalogNumber, "CSS (TIANHE)", "2021-035A"),
        _ => null,
    };

    private static ElementSet Named(this ElementSet elements, long catalogNumber, string name, string objectId) =>
        elements with { CatalogNumber = catalogNumber, Name = name, ObjectId = objectId };
}
