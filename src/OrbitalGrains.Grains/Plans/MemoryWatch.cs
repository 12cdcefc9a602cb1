namespace OrbitalGrains.Grains.Plans;

/// <summary>Stops a request's planning before the process runs out of memory, which would strike every tenant.</summary>
/// <remarks>The limits bound each request. This is for several at once, and for a host that is too small for its limits.</remarks>
internal sealed class MemoryWatch(Func<bool> isShort)
{
    private const double MostOfHeap = 0.65;
    private const double MostOfHeapAfterCollection = 0.55;
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(100);

    private readonly Lock _lock = new();
    private readonly List<CancellationTokenSource> _running = [];

    public MemoryWatch()
        : this(() => IsHeapFull(collect: false) && IsHeapFull(collect: true))
    {
    }

    /// <summary>Of the work under way, the oldest is stopped first: it has had the longest to grow.</summary>
    /// <exception cref="BusyException">It was stopped.</exception>
    public async Task<T> GuardAsync<T>(Func<CancellationToken, Task<T>> work, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        lock (_lock)
        {
            _running.Add(stop);
        }

        try
        {
            var task = work(stop.Token);
            while (await Task.WhenAny(task, Task.Delay(LookEvery, CancellationToken.None)).ConfigureAwait(false) != task)
            {
                if (!stop.IsCancellationRequested && IsOldest(stop) && isShort())
                {
                    await stop.CancelAsync().ConfigureAwait(false);
                }
            }

            var result = await task.ConfigureAwait(false);
            stop.Token.ThrowIfCancellationRequested();
            return result;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            throw new BusyException(
                "Planning was stopped because memory ran short. Ask for fewer satellites, steps or hours, or try again.");
        }
        finally
        {
            lock (_lock)
            {
                _running.Remove(stop);
            }
        }
    }

    private static bool IsHeapFull(bool collect)
    {
        if (collect)
        {
            GC.Collect();
        }

        // After a collection the mark is lower, so that a heap just under it is not collected again at every look.
        var share = collect ? MostOfHeapAfterCollection : MostOfHeap;
        return GC.GetTotalMemory(forceFullCollection: false) > share * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
    }

    private bool IsOldest(CancellationTokenSource work)
    {
        lock (_lock)
        {
            return _running[0] == work;
        }
    }
}
