using OrbitalGrains.Execution.Events;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Runs;

/// <summary>Moves a run's events and rows out of its head into chunks, and reads them back.</summary>
internal sealed class RunArchive(IDocumentStore documents, RunKey key)
{
    private const int MostRowsInHead = 64;
    private const int ReadsAtOnce = 16;

    private readonly ChunkStore _events = new(documents, key.Tenant, "run-events", key.Id);
    private readonly ChunkStore _rows = new(documents, key.Tenant, "run-rows", key.Id);

    /// <summary>The head that, once written, commits more events and rows.</summary>
    public async Task<RunHead> AppendAsync(RunHead head, IReadOnlyList<RunEvent> events, SavedRows rows)
    {
        var sealing = _events.SealAsync<RunEvent>(head.EventChunks, head.Epoch, [.. head.EventTail, .. events]);
        head = head with { RowTail = head.RowTail.Then(rows) };
        if (head.RowTail.Delta.RowCount > MostRowsInHead)
        {
            head = head with { RowChunks = await _rows.AddAsync(head.RowChunks, head.Epoch, head.RowTail), RowTail = SavedRows.Empty };
        }

        var (chunks, tail) = await sealing;
        return head with { EventChunks = chunks, EventTail = tail };
    }

    /// <summary>All saved rows, oldest first.</summary>
    public async Task<List<SavedRows>> RowsAsync(RunHead head)
    {
        List<SavedRows> rows = [];
        foreach (var numbers in Enumerable.Range(0, head.RowChunks.Count).Chunk(ReadsAtOnce))
        {
            rows.AddRange(await Task.WhenAll(numbers.Select(number => _rows.ReadAsync<SavedRows>(head.RowChunks, number))));
        }

        return [.. rows, head.RowTail];
    }

    public Task EraseAsync() => Task.WhenAll(_events.DeleteAllAsync(), _rows.DeleteAllAsync());

    public async Task<EventPage> EventsAsync(RunHead head, long offset, int limit) =>
        new(await _events.PageAsync(head.EventChunks, head.EventTail, offset, limit), head.Header.EventCount, offset, limit);
}
