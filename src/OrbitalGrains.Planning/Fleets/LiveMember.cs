namespace OrbitalGrains.Planning.Fleets;

/// <summary>A satellite of a live fleet.</summary>
/// <param name="CatalogNumber">Given where its elements came from the catalogue, so that a plan can look up newer ones.</param>
internal sealed record LiveMember(Satellite Satellite, long? CatalogNumber);
