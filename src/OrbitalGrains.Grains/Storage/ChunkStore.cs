using System.Globalization;

namespace OrbitalGrains.Grains.Storage;

/// <summary>One grain's chunks of one kind. They are only ever created, and the write of the grain's own state commits them.</summary>
internal sealed class ChunkStore(IDocumentStore documents, Tenant tenant, string kind, string owner)
{
    // Part of the stored format: an entry's chunk follows from its place in the log.
    private const int EntriesPerChunk = 128;

    /// <summary>Writes one more chunk.</summary>
    public async Task<ChunkSeries> AddAsync<T>(ChunkSeries series, long epoch, T chunk)
        where T : class
    {
        // A name that is taken was taken by this very write, which the storage client repeated.
        await documents.CreateAsync(NameOf(series.Count, epoch), chunk);
        return series.WithOneMore(epoch);
    }

    /// <summary>Writes the full chunks of a log's tail, and gives back the entries that are left over.</summary>
    public async Task<(ChunkSeries Series, T[] Tail)> SealAsync<T>(ChunkSeries series, long epoch, T[] tail)
    {
        List<Task> writes = [];
        var sealedCount = tail.Length / EntriesPerChunk * EntriesPerChunk;
        foreach (var chunk in tail.Take(sealedCount).Chunk(EntriesPerChunk))
        {
            writes.Add(AddAsync(series, epoch, chunk));
            series = series.WithOneMore(epoch);
        }

        await Task.WhenAll(writes);
        return (series, tail[sealedCount..]);
    }

    public async Task<T> ReadAsync<T>(ChunkSeries series, int number)
        where T : class
    {
        var name = NameOf(number, series.EpochOf(number));
        return await documents.ReadAsync<T>(name) ?? throw new InvalidDataException($"The stored chunk {name} is missing.");
    }

    /// <summary>A stretch of a log that <see cref="SealAsync"/> wrote.</summary>
    public async Task<T[]> PageAsync<T>(ChunkSeries series, IReadOnlyList<T> tail, long offset, int limit)
    {
        var total = ((long)series.Count * EntriesPerChunk) + tail.Count;
        if (offset >= total || limit <= 0)
        {
            return [];
        }

        var (first, last) = ((int)(offset / EntriesPerChunk), (int)((Math.Min(total, offset + limit) - 1) / EntriesPerChunk));
        var chunks = await Task.WhenAll(Enumerable.Range(first, last - first + 1).Select(async number =>
            number < series.Count ? await ReadAsync<T[]>(series, number) : tail));
        return [.. chunks.SelectMany(chunk => chunk).Skip((int)(offset % EntriesPerChunk)).Take(limit)];
    }

    /// <summary>For a series whose newest chunk replaces those before it.</summary>
    public Task DeleteAsync(ChunkSeries series, int number) => documents.DeleteAsync(NameOf(number, series.EpochOf(number)));

    /// <summary>Also takes the chunks of commits that failed.</summary>
    public async Task DeleteAllAsync() => await Parallel.ForEachAsync(
        await documents.ListAsync(Keys.PrefixOf(tenant, kind, owner)).ToListAsync(),
        async (name, cancellation) => await documents.DeleteAsync(name, cancellation));

    private string NameOf(int number, long epoch) =>
        Keys.Of(tenant, kind, owner, string.Create(CultureInfo.InvariantCulture, $"{number}-{epoch}"));
}

/// <summary>
/// Numbered chunks. A chunk's name holds the epoch that wrote it, so one left behind by a commit that failed is never mistaken for the
/// real one.
/// </summary>
/// <param name="Writers">The first chunk of each epoch that wrote any.</param>
internal sealed record ChunkSeries(int Count, IReadOnlyList<ChunkWriter> Writers)
{
    public static ChunkSeries Empty { get; } = new(0, []);

    public long EpochOf(int chunk) => Writers.Last(writer => writer.FirstChunk <= chunk).Epoch;

    public ChunkSeries WithOneMore(long epoch) =>
        new(Count + 1, Writers is [.., var last] && last.Epoch == epoch ? Writers : [.. Writers, new(Count, epoch)]);
}

internal sealed record ChunkWriter(int FirstChunk, long Epoch);
