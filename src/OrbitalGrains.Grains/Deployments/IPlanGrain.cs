using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Runs;
using Orleans.Concurrency;

namespace OrbitalGrains.Grains.Deployments;

/// <summary>One deployment: the DAG's progress, the mission clock, the choice at a failover and the event log.</summary>
/// <remarks>Every call but <see cref="DeployAsync"/> gives null where there is no such deployment.</remarks>
[Alias("plan")]
internal interface IPlanGrain : IGrainWithStringKey
{
    /// <summary>Starts the run. A repeat of the same order changes nothing, and another order is refused.</summary>
    [Alias("deploy")]
    Task<RunAnswer> DeployAsync(DeploymentOrder order);

    /// <param name="withDetail">Whether to list the steps and the satellites.</param>
    [Alias("view")]
    [AlwaysInterleave]
    Task<RunView?> ViewAsync(bool withDetail);

    [Alias("events")]
    [AlwaysInterleave]
    [return: Immutable]
    Task<EventPage?> EventsAsync(long offset, int limit);

    /// <summary>A live run's share for a satellite or for the ground; null also where it has none.</summary>
    [Alias("workload")]
    [AlwaysInterleave]
    [return: Immutable]
    Task<Workload?> WorkloadAsync(string satelliteId);

    [Alias("results")]
    [AlwaysInterleave]
    Task<BundleRef[]?> ResultsAsync();

    /// <summary>Why the satellite's agent may not store, or fetch, the bundle; null only if it may.</summary>
    [Alias("refuse-bundle")]
    [AlwaysInterleave]
    Task<string?> RefuseBundleAsync(string satelliteId, BundleRef bundle, bool isStoring);

    [Alias("report")]
    Task<ReportAnswer?> ReportAsync(AgentReport report);

    [Alias("inject")]
    Task<RunAnswer?> InjectAsync(Fault fault);

    [Alias("resume")]
    Task<RunAnswer?> ResumeAsync();

    [Alias("cancel")]
    Task<RunAnswer?> CancelAsync();

    /// <summary>Has the run handle all that is overdue, and go on.</summary>
    [Alias("wake")]
    Task<RunStatus?> WakeAsync();
}

internal sealed record DeploymentOrder(string PlanId, RunSettings Settings);

/// <param name="Refusal">Why the request conflicts with the run's state; null if it was carried out.</param>
internal sealed record RunAnswer(RunView Run, string? Refusal = null)
{
    /// <summary>The order clashed with another run's bookings, so there is no such run after all.</summary>
    public bool IsTurnedAway { get; init; }
}
