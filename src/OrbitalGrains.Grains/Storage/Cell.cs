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
    private CellContent Content => stored.RecordExists ? stored.State : new(0, null);

    public Task<CellContent> ReadAsync() => Task.FromResult(Content);

    public async Task<bool> TryWriteAsync(CellContent next)
    {
        if (next.Version != Content.Version + 1)
        {
            return false;
        }

        await stored.SaveAsync(this, next);
        return true;
    }
}
