using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Plans;

/// <summary>Runs heavy work on threads of its own, away from grain turns and requests, and only so much of it at once.</summary>
/// <remarks>Requests, replans and heartbeats each have their own queue, so none waits for another kind.</remarks>
internal sealed class PlanningGate(int width)
{
    private const int SparePlaces = 2;

    private readonly FairQueue _replans = new(width, SparePlaces);
    private readonly FairQueue _heartbeats = new(width, SparePlaces);
    private readonly MemoryWatch _memory = new();

    /// <summary>One for each core, and at least two, so that one long plan does not hold up every other.</summary>
    public PlanningGate()
        : this(Math.Max(2, Environment.ProcessorCount))
    {
    }

    /// <summary>A request takes its place before it is read, since a few bytes can stand for a large fleet.</summary>
    public FairQueue Requests { get; } = new(width, SparePlaces);

    /// <summary>Work for a request that has its place in <see cref="Requests"/>, or in another queue as narrow.</summary>
    /// <exception cref="BusyException">It was stopped because memory ran short.</exception>
    public Task<T> RunAsync<T>(Func<CancellationToken, T> work, CancellationToken cancellation) =>
        _memory.GuardAsync(token => OnOwnThreadAsync(work, token), cancellation);

    public Task<T> ReplanAsync<T>(Tenant tenant, Func<CancellationToken, T> work, CancellationToken cancellation) =>
        InTurnAsync(_replans, tenant, work, cancellation);

    /// <summary>The geometry that tells when a silent satellite has timed out.</summary>
    public Task<T> ForHeartbeatAsync<T>(Tenant tenant, Func<T> work) =>
        InTurnAsync(_heartbeats, tenant, _ => work(), CancellationToken.None);

    // Each run or satellite waits for one thing at a time, which bounds these queues, and none may be refused.
    private static async Task<T> InTurnAsync<T>(
        FairQueue queue, Tenant tenant, Func<CancellationToken, T> work, CancellationToken cancellation)
    {
        using var place = await queue.EnterAsync(tenant, int.MaxValue, cancellation).ConfigureAwait(false);
        return await OnOwnThreadAsync(work, cancellation).ConfigureAwait(false);
    }

    private static Task<T> OnOwnThreadAsync<T>(Func<CancellationToken, T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(() => work(cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
