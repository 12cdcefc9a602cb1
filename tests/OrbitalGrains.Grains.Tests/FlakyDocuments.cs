using System.Collections.Concurrent;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Tests;

/// <summary>Documents in memory, of which chosen ones are written and then reported as failed, as when a connection drops.</summary>
internal sealed class FlakyDocuments : IDocumentStore
{
    private readonly MemoryDocumentStore _store = new();
    private readonly ConcurrentDictionary<string, Flaw> _flaws = [];

    public void LoseAnswers(string prefix, int everyNth, int times) => _flaws[prefix] = new(everyNth, times);

    public int AnswersLost(string prefix) => _flaws[prefix].Lost;

    public async Task<bool> CreateAsync<T>(string name, T value, CancellationToken cancellation = default)
        where T : class
    {
        var isNew = await _store.CreateAsync(name, value, cancellation);
        return _flaws.Any(flaw => name.StartsWith(flaw.Key, StringComparison.Ordinal) && flaw.Value.Strikes())
            ? throw new IOException("The answer was lost.", new TimeoutException())
            : isNew;
    }

    public Task<T?> ReadAsync<T>(string name, CancellationToken cancellation = default)
        where T : class => _store.ReadAsync<T>(name, cancellation);

    public Task DeleteAsync(string name, CancellationToken cancellation = default) => _store.DeleteAsync(name, cancellation);

    public IAsyncEnumerable<string> ListAsync(string prefix, CancellationToken cancellation = default) =>
        _store.ListAsync(prefix, cancellation);

    private sealed class Flaw(int everyNth, int times)
    {
        private int _writes;

        public int Lost => Math.Min(times, _writes / everyNth);

        public bool Strikes() => Interlocked.Increment(ref _writes) is var nth && nth % everyNth == 0 && nth <= everyNth * times;
    }
}
