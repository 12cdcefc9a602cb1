using OrbitalGrains.Orbits.Elements;

namespace OrbitalGrains.Grains.Catalog;

/// <summary>The satellites whose numbers share a remainder. Each one's element sets are in the order in which they were imported.</summary>
internal sealed record CatalogShard(IReadOnlyDictionary<long, ElementSet[]> Satellites)
{
    /// <summary>Part of the stored layout.</summary>
    public const int Count = 32;

    /// <summary>A shard keeps every epoch up to this many. Past that, a satellite that gains one sheds its earliest imports.</summary>
    public const int RoomySize = 4000;
    public const int EpochsKeptWhenFull = 8;

    public static CatalogShard Empty { get; } = new(new Dictionary<long, ElementSet[]>());

    public static int IndexOf(long catalogNumber) => (int)(catalogNumber % Count);

    public int Size() => Satellites.Values.Sum(sets => sets.Length);

    public ElementSet? Nearest(long catalogNumber, DateTimeOffset time) => Satellites.GetValueOrDefault(catalogNumber)?.NearestTo(time);

    public ShardChange With(IReadOnlyList<ElementSet> arrivals)
    {
        var satellites = new Dictionary<long, ElementSet[]>(Satellites);
        var isFull = Size() + arrivals.Count > RoomySize;
        var (imported, dropped) = (0, 0);
        foreach (var sets in arrivals.GroupBy(set => set.CatalogNumber))
        {
            var byEpoch = new OrderedDictionary<DateTimeOffset, ElementSet>(
                satellites.GetValueOrDefault(sets.Key, []).Select(set => KeyValuePair.Create(set.Epoch, set)));
            var changes = sets.Count(set => Add(byEpoch, set));
            if (changes > 0)
            {
                satellites[sets.Key] = isFull ? Trimmed(byEpoch, [.. sets.Select(set => set.Epoch)]) : [.. byEpoch.Values];
                imported += changes;
                dropped += byEpoch.Count - satellites[sets.Key].Length;
            }
        }

        return new ShardChange(new CatalogShard(satellites), imported, dropped);
    }

    /// <returns>Whether anything changed.</returns>
    private static bool Add(OrderedDictionary<DateTimeOffset, ElementSet> byEpoch, ElementSet set)
    {
        // A TLE with no name line must not cost a satellite its name.
        var known = byEpoch.GetValueOrDefault(set.Epoch);
        var named = set with { Name = set.Name ?? known?.Name ?? (byEpoch.Count > 0 ? byEpoch.GetAt(byEpoch.Count - 1).Value.Name : null) };
        byEpoch[set.Epoch] = named;
        return named != known;
    }

    /// <summary>The newest epoch stays, and so does all that has just arrived.</summary>
    private static ElementSet[] Trimmed(OrderedDictionary<DateTimeOffset, ElementSet> byEpoch, HashSet<DateTimeOffset> kept)
    {
        kept.Add(byEpoch.Keys.Max());
        kept.UnionWith(byEpoch.Keys.TakeLast(EpochsKeptWhenFull));
        return [.. byEpoch.Values.Where(set => kept.Contains(set.Epoch))];
    }
}

internal sealed record ShardChange(CatalogShard Shard, int Imported, int Dropped);
