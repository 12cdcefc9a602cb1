using System.Text.Json;
using OrbitalGrains.Grains.Recovery;

namespace OrbitalGrains.Grains.Storage;

/// <summary>A small durable value that all silos share, and that is replaced only by one who has read its latest version.</summary>
internal sealed class Cell<T>(IGrainFactory grains, string key)
    where T : class
{
    private readonly ICellGrain _grain = grains.GetGrain<ICellGrain>(key);

    public async Task<(long Version, T? Value)> ReadAsync()
    {
        var content = await _grain.ReadAsync();
        return (content.Version, content.Value?.Deserialize<T>(StoredFormat.Options));
    }

    /// <returns>False where the cell has changed since that version. Otherwise its version is now one more.</returns>
    public Task<bool> TryReplaceAsync(long version, T? value) =>
        _grain.TryWriteAsync(new CellContent(version + 1, JsonSerializer.SerializeToElement(value, StoredFormat.Options)));
}

internal sealed record CellContent(long Version, JsonElement? Value);

[Alias("cell")]
internal interface ICellGrain : IGrainWithStringKey
{
    [Alias("read"), Repeatable]
    Task<CellContent> ReadAsync();

    [Alias("write")]
    Task<bool> TryWriteAsync(CellContent next);
}

[GrainType("cell")]
internal sealed class CellGrain([PersistentState("cell")] IPersistentState<CellContent> stored) : Grain, ICellGrain
{
    private CellContent _content = new(0, null);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _content = stored.RecordExists ? stored.State : _content;
        return Task.CompletedTask;
    }

    public Task<CellContent> ReadAsync() => Task.FromResult(_content);

    public async Task<bool> TryWriteAsync(CellContent next)
    {
        if (next.Version != _content.Version + 1)
        {
            return false;
        }

        try
        {
            stored.State = next;
            await stored.WriteStateAsync();
            _content = next;
            return true;
        }
        catch
        {
            // The write may have happened all the same: only a fresh read can tell.
            DeactivateOnIdle();
            throw;
        }
    }
}
