using System.Globalization;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Runs;

/// <summary>Moves a run's events and rows out of its head into chunks, which are only ever created, and reads them back.</summary>
internal sealed class RunArchive(IDocumentStore documents, RunKey key)
{
    // Part of the stored format: an event's chunk follows from its seq.
    private const int EventsPerChunk = 128;

    private const int MostRowsInHead = 64;
    private const int ReadsAtOnce = 16;
    private const string Events = "run-events";
    private const string Rows = "run-rows";

    /// <summary>The head that, once written, commits more events and rows.</summary>
    public async Task<RunHead> AppendAsync(RunHead head, IReadOnlyList<RunEvent> events, SavedRows rows)
    {
        List<Task> writes = [];
        RunEvent[] tail = [.. head.EventTail, .. events];
        var sealedCount = tail.Length / EventsPerChunk * EventsPerChunk;
        foreach (var chunk in tail.Take(sealedCount).Chunk(EventsPerChunk))
        {
            writes.Add(CreateAsync(Events, head.EventChunks.Count, head.Epoch, chunk));
            head = head with { EventChunks = head.EventChunks.WithOneMore(head.Epoch) };
        }

        head = head with { EventTail = tail[sealedCount..], RowTail = head.RowTail.Then(rows) };
        if (head.RowTail.Delta.RowCount > MostRowsInHead)
        {
            writes.Add(CreateAsync(Rows, head.RowChunks.Count, head.Epoch, head.RowTail));
            head = head with { RowChunks = head.RowChunks.WithOneMore(head.Epoch), RowTail = SavedRows.Empty };
        }

        await Task.WhenAll(writes);
        return head;
    }

    /// <summary>All saved rows, oldest first.</summary>
    public async Task<List<SavedRows>> RowsAsync(RunHead head)
    {
        List<SavedRows> rows = [];
        foreach (var numbers in Enumerable.Range(0, head.RowChunks.Count).Chunk(ReadsAtOnce))
        {
            rows.AddRange(await Task.WhenAll(numbers.Select(number => ReadAsync<SavedRows>(Rows, head.RowChunks, number))));
        }

        return [.. rows, head.RowTail];
    }

    public async Task<EventPage> EventsAsync(RunHead head, long offset, int limit)
    {
        var total = head.Header.EventCount;
        if (offset >= total || limit <= 0)
        {
            return new([], total, offset, limit);
        }

        var (first, last) = ((int)(offset / EventsPerChunk), (int)((Math.Min(total, offset + limit) - 1) / EventsPerChunk));
        var chunks = await Task.WhenAll(Enumerable.Range(first, last - first + 1).Select(async number =>
            number < head.EventChunks.Count ? await ReadAsync<RunEvent[]>(Events, head.EventChunks, number) : head.EventTail));
        return new(chunks.SelectMany(chunk => chunk).Skip((int)(offset % EventsPerChunk)).Take(limit).ToArray(), total, offset, limit);
    }

    // A name that is taken was taken by this very write, which the storage client repeated.
    private Task<bool> CreateAsync<T>(string kind, int number, long epoch, T chunk)
        where T : class => documents.CreateAsync(NameOf(kind, number, epoch), chunk);

    private async Task<T> ReadAsync<T>(string kind, ChunkSeries series, int number)
        where T : class
    {
        var name = NameOf(kind, number, series.EpochOf(number));
        return await documents.ReadAsync<T>(name) ?? throw new InvalidDataException($"The stored chunk {name} is missing.");
    }

    private string NameOf(string kind, int number, long epoch) =>
        Keys.Of(key.Tenant, kind, key.Id, string.Create(CultureInfo.InvariantCulture, $"{number}-{epoch}"));
}
