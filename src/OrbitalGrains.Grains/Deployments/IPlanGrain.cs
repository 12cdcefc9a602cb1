using OrbitalGrains.Execution.Events;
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
internal sealed record RunAnswer(RunView Run, string? Refusal = null);
