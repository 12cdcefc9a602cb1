using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Fleets;

/// <summary>
/// The fleet grain's stored state. It stays small however large the fleet, and writing it commits the chunks that it counts.
/// </summary>
internal sealed record FleetHead
{
    /// <summary>As its user spelled it. A key holds only a digest of a long id.</summary>
    public string Id { get; init; } = "";

    public long Epoch { get; init; }

    public long SnapshotSeq { get; init; }

    public ChunkSeries Definitions { get; init; } = ChunkSeries.Empty;

    public ChunkSeries Snapshots { get; init; } = ChunkSeries.Empty;

    public ChunkSeries LogChunks { get; init; } = ChunkSeries.Empty;

    public IReadOnlyList<FleetLogEntry> LogTail { get; init; } = [];
}

/// <summary>A fleet's log, its latest definition, and the latest snapshot of its records, from which the log is replayed.</summary>
internal sealed class FleetArchive(IDocumentStore documents, Tenant tenant, string id)
{
    private const int LeastEntriesPerSnapshot = 256;
    private const int EntriesPerRead = 2048;

    private readonly ChunkStore _definitions = new(documents, tenant, "fleet-definition", id);
    private readonly ChunkStore _snapshots = new(documents, tenant, "fleet-snapshot", id);
    private readonly ChunkStore _log = new(documents, tenant, "fleet-log", id);

    /// <summary>A snapshot costs as much as the fleet is large, so a larger fleet takes one less often.</summary>
    public async Task<FleetHead> AppendAsync(FleetHead head, FleetLedger ledger, IReadOnlyList<FleetLogEntry> entries) => await AppendAsync(
        ledger.Seq - head.SnapshotSeq < Math.Max(LeastEntriesPerSnapshot, 2 * ledger.Members.Count)
            ? head : await KeepAsync(head, ledger.Snapshot()),
        entries);

    public async Task<FleetHead> RedefineAsync(
        FleetHead head, FleetDefinition definition, FleetSnapshot snapshot, IReadOnlyList<FleetLogEntry> entries)
    {
        head = head with { Definitions = await _definitions.AddAsync(head.Definitions, head.Epoch, definition) };
        return await AppendAsync(await KeepAsync(head, snapshot), entries);
    }

    /// <summary>Deletes what a commit has replaced.</summary>
    public Task TidyAsync(FleetHead before, FleetHead after) => Task.WhenAll(
        TidyAsync(_snapshots, before.Snapshots, after.Snapshots), TidyAsync(_definitions, before.Definitions, after.Definitions));

    public Task<FleetDefinition> DefinitionAsync(FleetHead head) =>
        _definitions.ReadAsync<FleetDefinition>(head.Definitions, head.Definitions.Count - 1);

    public Task<FleetLogEntry[]> LogAsync(FleetHead head, long afterSeq, int limit) =>
        _log.PageAsync(head.LogChunks, head.LogTail, afterSeq, limit);

    public async Task<FleetLedger> LoadAsync(FleetHead head)
    {
        var ledger = new FleetLedger(await _snapshots.ReadAsync<FleetSnapshot>(head.Snapshots, head.Snapshots.Count - 1));
        while (await LogAsync(head, ledger.Seq, EntriesPerRead) is { Length: > 0 } entries)
        {
            Array.ForEach(entries, entry => ledger.Apply(entry));
        }

        return ledger;
    }

    private static Task TidyAsync(ChunkStore store, ChunkSeries before, ChunkSeries after) =>
        before.Count > 0 && after.Count > before.Count ? store.DeleteAsync(before, before.Count - 1) : Task.CompletedTask;

    private async Task<FleetHead> KeepAsync(FleetHead head, FleetSnapshot snapshot) =>
        head with { Snapshots = await _snapshots.AddAsync(head.Snapshots, head.Epoch, snapshot), SnapshotSeq = snapshot.Seq };

    private async Task<FleetHead> AppendAsync(FleetHead head, IReadOnlyList<FleetLogEntry> entries)
    {
        var (chunks, tail) = await _log.SealAsync<FleetLogEntry>(head.LogChunks, head.Epoch, [.. head.LogTail, .. entries]);
        return head with { LogChunks = chunks, LogTail = tail };
    }
}
