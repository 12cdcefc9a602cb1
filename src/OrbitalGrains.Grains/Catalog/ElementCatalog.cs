using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Grains.Catalog;

internal sealed record ImportResult(
    int Imported, int Unchanged, IReadOnlyList<SkippedRecord> Skipped, IReadOnlyList<ElementWarning> Warnings);

/// <summary>Each tenant's elements, in immutable shards. One cell names those in force, so an import shows whole or not at all.</summary>
internal sealed partial class ElementCatalog(IGrainFactory grains, IDocumentStore documents, ILogger<ElementCatalog> logger) : IDisposable
{
    private const int MaxReasonsTold = 5;

    // Counted in element sets: two full catalogues.
    private readonly MemoryCache _shards = new(new MemoryCacheOptions { SizeLimit = 2 * CatalogShard.Count * CatalogShard.RoomySize });

    // Imports on one silo take turns, so that only those on different silos can collide and be done again.
    private readonly SemaphoreSlim _importTurn = new(1);

    /// <returns>Null where the file has something to import.</returns>
    public static string? WhyUnusable(ElementFileContent file) => file.Elements.Count > 0
        ? null
        : "The file holds no usable orbital elements. It must be TLE, or OMM as JSON, CSV, XML or KVN."
            + string.Concat(file.Skipped.Take(MaxReasonsTold).Select(record => $"\nLine {record.Line}: {record.Reason}"));

    /// <exception cref="RequestException">The file holds no elements.</exception>
    public async Task<ImportResult> ImportAsync(Tenant tenant, ElementFileContent file, CancellationToken cancellation)
    {
        if (WhyUnusable(file) is { } reason)
        {
            throw new RequestException(RequestException.ValidationError, reason);
        }

        await _importTurn.WaitAsync(cancellation);
        try
        {
            var arrivals = file.Elements.ToLookup(set => CatalogShard.IndexOf(set.CatalogNumber));
            ShardChange[]? changes;
            do
            {
                changes = await TryCommitAsync(tenant, arrivals, cancellation);
            }
            while (changes is null);

            var (imported, dropped) = (changes.Sum(change => change.Imported), changes.Sum(change => change.Dropped));
            var warnings = dropped == 0 ? file.Warnings : [.. file.Warnings, Dropped(dropped)];
            return new ImportResult(imported, file.Elements.Count - imported, file.Skipped, warnings);
        }
        finally
        {
            _importTurn.Release();
        }
    }

    /// <summary>For each satellite that is known, its elements with the epoch nearest to the time.</summary>
    public async Task<IReadOnlyDictionary<long, ElementSet>> NearestAsync(
        Tenant tenant, IReadOnlyCollection<long> catalogNumbers, DateTimeOffset time, CancellationToken cancellation)
    {
        if (catalogNumbers.Count == 0)
        {
            return new Dictionary<long, ElementSet>();
        }

        var shards = (await ReadAsync(tenant, [.. catalogNumbers.Select(CatalogShard.IndexOf).Distinct()], cancellation)).Shards;
        return catalogNumbers.Distinct()
            .Select(number => shards[CatalogShard.IndexOf(number)].Nearest(number, time))
            .OfType<ElementSet>()
            .ToDictionary(set => set.CatalogNumber);
    }

    public async Task<ElementSet?> NewestAsync(Tenant tenant, long catalogNumber, CancellationToken cancellation) =>
        (await NearestAsync(tenant, [catalogNumber], DateTimeOffset.MaxValue, cancellation)).GetValueOrDefault(catalogNumber);

    public void Dispose()
    {
        _shards.Dispose();
        _importTurn.Dispose();
    }

    private static ElementWarning Dropped(int count) => new(
        "epochs_dropped",
        $"The catalogue is large, so {count} earlier epochs were dropped; each satellite keeps the {CatalogShard.EpochsKeptWhenFull} "
        + "imported last, and its newest. Stored plans keep their own elements.");

    private Cell<Manifest> ManifestOf(Tenant tenant) => new(grains, Keys.Of(tenant, "catalog"));

    /// <returns>Null where another import came first.</returns>
    private async Task<ShardChange[]?> TryCommitAsync(Tenant tenant, ILookup<int, ElementSet> arrivals, CancellationToken cancellation)
    {
        var before = await ReadAsync(tenant, [.. arrivals.Select(shard => shard.Key)], cancellation);
        var changes = arrivals.ToDictionary(shard => shard.Key, shard => before.Shards[shard.Key].With([.. shard]));
        var written = changes.Where(change => change.Value.Imported > 0)
            .ToDictionary(change => change.Key, _ => Keys.Of(tenant, "catalog-shard", Guid.NewGuid().ToString("N")));
        if (written.Count == 0)
        {
            return [.. changes.Values];
        }

        await Parallel.ForEachAsync(written, Widely(cancellation), async (shard, token) =>
            await documents.CreateAsync(shard.Value, changes[shard.Key].Shard, token));
        var names = written.UnionBy(before.Names, shard => shard.Key).ToDictionary();
        if (!await ManifestOf(tenant).TryReplaceAsync(before.Version, new Manifest(names)))
        {
            await DiscardAsync(written.Values);
            return null;
        }

        await DiscardAsync(before.Names.Values.Except(names.Values));
        foreach (var (index, name) in written)
        {
            Remember(name, changes[index].Shard);
        }

        return [.. changes.Values];
    }

    /// <summary>The shards of one version. If an import discards one of them meanwhile, the next version is read.</summary>
    private async Task<Snapshot> ReadAsync(Tenant tenant, int[] indices, CancellationToken cancellation)
    {
        for (long? failed = null; ;)
        {
            var (version, manifest) = await ManifestOf(tenant).ReadAsync();
            if (version == failed)
            {
                throw new InvalidDataException("A part of the catalogue is missing from storage.");
            }

            var names = manifest?.Shards ?? [];
            var shards = await Task.WhenAll(indices.Select(index => LoadAsync(names.GetValueOrDefault(index), cancellation)));
            if (!shards.Contains(null))
            {
                return new Snapshot(version, names, indices.Zip(shards).ToDictionary(pair => pair.First, pair => pair.Second!));
            }

            failed = version;
        }
    }

    private async Task<CatalogShard?> LoadAsync(string? name, CancellationToken cancellation)
    {
        if (name is null)
        {
            return CatalogShard.Empty;
        }

        if (!_shards.TryGetValue(name, out CatalogShard? shard)
            && (shard = await documents.ReadAsync<CatalogShard>(name, cancellation)) is not null)
        {
            Remember(name, shard);
        }

        return shard;
    }

    private void Remember(string name, CatalogShard shard) =>
        _shards.Set(name, shard, new MemoryCacheEntryOptions { Size = shard.Size(), SlidingExpiration = TimeSpan.FromHours(1) });

    private async Task DiscardAsync(IEnumerable<string> names)
    {
        try
        {
            await Parallel.ForEachAsync(names, Widely(CancellationToken.None), async (name, token) =>
            {
                _shards.Remove(name);
                await documents.DeleteAsync(name, token);
            });
        }
        catch (Exception error)
        {
            LogNotDiscarded(error);
        }
    }

    private static ParallelOptions Widely(CancellationToken cancellation) =>
        new() { MaxDegreeOfParallelism = 8, CancellationToken = cancellation };

    [LoggerMessage(LogLevel.Warning, "Shards that the catalogue no longer uses could not be deleted; they only take up space")]
    private partial void LogNotDiscarded(Exception error);

    /// <param name="Shards">The document of each shard that is not empty.</param>
    internal sealed record Manifest(Dictionary<int, string> Shards);

    private sealed record Snapshot(long Version, Dictionary<int, string> Names, Dictionary<int, CatalogShard> Shards);
}
