namespace OrbitalGrains.Planning.Fleets;

/// <summary>Finds the satellite that a condition or a command means: by id first, then by name, in any letter case.</summary>
internal sealed class PeerNames
{
    private readonly Dictionary<string, int> _indexByWord = new(StringComparer.OrdinalIgnoreCase);

    public PeerNames(IReadOnlyList<Satellite> fleet)
    {
        foreach (var (index, satellite) in fleet.Index())
        {
            _indexByWord.TryAdd(satellite.Id, index);
        }

        foreach (var (index, satellite) in fleet.Index())
        {
            _indexByWord.TryAdd(satellite.Name, index);
        }
    }

    public int? IndexOf(string nameOrId) => _indexByWord.TryGetValue(nameOrId, out var index) ? index : null;
}
