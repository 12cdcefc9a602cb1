namespace OrbitalGrains.Grains.Plans;

/// <summary>Runs heavy work on threads of its own, away from grain turns and requests, and only so much of it at once.</summary>
internal sealed class PlanningGate(int width) : IDisposable
{
    private readonly SemaphoreSlim _places = new(width);

    /// <summary>One for each core, and at least two, so that one long plan does not hold up every other.</summary>
    public PlanningGate()
        : this(Math.Max(2, Environment.ProcessorCount))
    {
    }

    public async Task<T> RunAsync<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
    {
        // Off the caller's scheduler: a place must be given back even if the grain that asked for it is gone.
        await _places.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            return await Task.Factory
                .StartNew(() => work(cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .ConfigureAwait(false);
        }
        finally
        {
            _places.Release();
        }
    }

    public void Dispose() => _places.Dispose();
}
