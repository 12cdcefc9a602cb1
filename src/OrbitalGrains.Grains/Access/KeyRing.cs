using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Recovery;

namespace OrbitalGrains.Grains.Access;

/// <summary>A key that works.</summary>
/// <param name="Revoked">Fires when it no longer does, to end the requests that it has open.</param>
internal sealed record HeldKey(ApiKey Key, CancellationToken Revoked);

/// <summary>One silo's copy of the keys. While storage is away the last copy holds, so that heartbeats go on.</summary>
internal sealed partial class KeyRing(KeyStore store, ILogger<KeyRing> logger) : BackgroundService
{
    private static readonly TimeSpan ReadEvery = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ReadPatience = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<string, (ApiKey Key, CancellationTokenSource Life)> _keys = [];
    private readonly CancellationTokenSource _locked = new();
    private TaskCompletionSource _nextRead = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Fires once any key has been made, and stays so.</summary>
    public CancellationToken Locked => _locked.Token;

    /// <summary>A key that is not known may have just been made, so it waits for the next read. It never causes one.</summary>
    public async ValueTask<HeldKey?> FindAsync(string text, CancellationToken cancellation)
    {
        if (ApiKey.IdIn(text) is not { } id)
        {
            return null;
        }

        if (!_keys.ContainsKey(id))
        {
            await Volatile.Read(ref _nextRead).Task.WaitAsync(cancellation);
        }

        return _keys.TryGetValue(id, out var held) && held.Key.Matches(text) ? new(held.Key, held.Life.Token) : null;
    }

    /// <summary>The host listens only after this, so no request meets a ring that has not been read.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await ReadAsync(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    public override void Dispose()
    {
        _locked.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(ReadEvery);
        for (var wasRead = true; await timer.WaitForNextTickAsync(stoppingToken);)
        {
            var thisRead = Interlocked.Exchange(ref _nextRead, new(TaskCreationOptions.RunContinuationsAsynchronously));
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken);
            patience.CancelAfter(ReadPatience);
            try
            {
                await ReadAsync(patience.Token);
                wasRead = true;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                if (wasRead)
                {
                    LogUnread(Outage.CauseOf(error));
                }

                wasRead = false;
            }
            finally
            {
                thisRead.SetResult();
            }
        }
    }

    private async Task ReadAsync(CancellationToken cancellation)
    {
        var listed = await store.ListAsync(cancellation);
        if (listed.Count > 0)
        {
            _ = _locked.CancelAsync();
        }

        var working = listed.Where(key => !key.IsRevoked).Select(key => key.Id).ToHashSet();
        foreach (var id in _keys.Keys.Where(id => !working.Contains(id)))
        {
            _keys.TryRemove(id, out var gone);
            _ = gone.Life.CancelAsync();
        }

        var options = new ParallelOptions { MaxDegreeOfParallelism = 16, CancellationToken = cancellation };
        await Parallel.ForEachAsync(working.Where(id => !_keys.ContainsKey(id)), options, async (id, token) =>
        {
            if (await store.FindAsync(id, token) is { } key)
            {
                _keys[id] = (key, new());
            }
        });
    }

    [LoggerMessage(LogLevel.Warning, "The keys cannot be read, so those last read stay in force: {Cause}")]
    private partial void LogUnread(string cause);
}
