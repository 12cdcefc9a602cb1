using System.Collections.Concurrent;

namespace OrbitalGrains.Grains.Storage;

/// <summary>Documents that last as long as the process. They are kept as bytes, and so behave as they do in blobs.</summary>
internal sealed class MemoryDocumentStore : IDocumentStore
{
    private readonly ConcurrentDictionary<string, byte[]> _documents = new();

    public Task<bool> CreateAsync<T>(string name, T value, CancellationToken cancellation = default)
        where T : class => Task.FromResult(_documents.TryAdd(name, DocumentCodec.Pack(value)));

    public Task<T?> ReadAsync<T>(string name, CancellationToken cancellation = default)
        where T : class =>
        Task.FromResult(_documents.TryGetValue(name, out var packed) ? DocumentCodec.Unpack<T>(new MemoryStream(packed)) : null);

    public Task DeleteAsync(string name, CancellationToken cancellation = default)
    {
        _documents.TryRemove(name, out _);
        return Task.CompletedTask;
    }

    public IAsyncEnumerable<string> ListAsync(string prefix, CancellationToken cancellation = default) =>
        _documents.Keys.Where(name => name.StartsWith(prefix, StringComparison.Ordinal)).Order(StringComparer.Ordinal).ToAsyncEnumerable();
}
