using OrbitalGrains.Execution.Charts;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Recovery;
using OrbitalGrains.Grains.Storage;
using Orleans.Concurrency;

namespace OrbitalGrains.Grains.Deployments;

/// <summary>One deployment: the DAG's progress, the mission clock, the choice at a failover and the event log.</summary>
/// <remarks>Every call but <see cref="DeployAsync"/> gives null where there is no such deployment.</remarks>
[Alias("plan")]
internal interface IPlanGrain : IGrainWithStringKey
{
    /// <summary>Starts the run. A repeat of the same order changes nothing, and another order is refused.</summary>
    [Alias("deploy"), Repeatable]
    Task<RunAnswer> DeployAsync(DeploymentOrder order);

    /// <param name="withDetail">Whether to list the steps and the satellites.</param>
    [Alias("view"), Repeatable]
    [AlwaysInterleave]
    Task<RunView?> ViewAsync(bool withDetail);

    [Alias("events"), Repeatable]
    [AlwaysInterleave]
    [return: Immutable]
    Task<EventPage?> EventsAsync(long offset, int limit);

    [Alias("course"), Repeatable]
    [AlwaysInterleave]
    [return: Immutable]
    Task<RunCourse?> CourseAsync();

    /// <summary>A live run's share for a satellite or for the ground; null also where it has none.</summary>
    [Alias("workload"), Repeatable]
    [AlwaysInterleave]
    [return: Immutable]
    Task<Workload?> WorkloadAsync(string satelliteId);

    [Alias("results"), Repeatable]
    [AlwaysInterleave]
    Task<BundleRef[]?> ResultsAsync();

    /// <summary>Why the satellite's agent may not store, or fetch, the bundle; null only if it may.</summary>
    [Alias("refuse-bundle"), Repeatable]
    [AlwaysInterleave]
    Task<string?> RefuseBundleAsync(string satelliteId, BundleRef bundle, bool isStoring);

    [Alias("report")]
    Task<ReportAnswer?> ReportAsync(AgentReport report);

    [Alias("inject")]
    Task<RunAnswer?> InjectAsync(Fault fault);

    [Alias("resume")]
    Task<RunAnswer?> ResumeAsync();

    [Alias("cancel"), Repeatable]
    Task<RunAnswer?> CancelAsync();

    /// <summary>Has the run handle all that is overdue, and go on.</summary>
    [Alias("wake"), Repeatable]
    Task<RunStatus?> WakeAsync();

    /// <summary>Null also while the run goes on.</summary>
    [Alias("ended-at"), Repeatable]
    [AlwaysInterleave]
    Task<DateTimeOffset?> EndedAtAsync();

    /// <summary>Removes the head of a run that has ended. From then on there is no such deployment.</summary>
    [Alias("erase"), Repeatable]
    Task EraseAsync();
}

internal sealed record DeploymentOrder(string PlanId, RunSettings Settings)
{
    /// <summary>A record compares its list of faults by reference, so orders are compared as they are stored.</summary>
    public bool IsSameAs(DeploymentOrder other) => StoredFormat.Write(this).SequenceEqual(StoredFormat.Write(other));
}

/// <param name="Course">Null while the run has yet to start, and so has only its plan to show.</param>
internal sealed record RunCourse(string PlanId, Course? Course);

/// <param name="Refusal">Why the request conflicts with the run's state; null if it was carried out.</param>
internal sealed record RunAnswer(RunView Run, string? Refusal = null)
{
    /// <summary>The order came to nothing, as when it clashed with another run's bookings, so there is no such run after all.</summary>
    public bool IsTurnedAway { get; init; }
}
