using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Execution.Live;

/// <summary>One satellite's share of a live run, or the ground's.</summary>
/// <param name="Events">What the share emits if all goes as planned. A plain protocol-0.1 agent only posts these back.</param>
internal sealed record Workload(
    string PlanId, string DeploymentId, string SatelliteId, WorkloadPlan PlanData, IReadOnlyList<RunEvent> Events)
{
    /// <summary>The run's trace, as a W3C <c>traceparent</c>, where the service records one.</summary>
    public string? TraceParent { get; init; }
}

/// <param name="Start">Mission time 0, in UTC.</param>
/// <param name="NowS">The mission time when this was read; negative before the start.</param>
/// <param name="Speed">Mission seconds to a wall second.</param>
/// <param name="Steps">This agent's unfinished attempts, in order of start. One that is no longer listed must be stopped.</param>
internal sealed record WorkloadPlan(RunStatus Status, DateTime Start, double NowS, double Speed, IReadOnlyList<StepWork> Steps);

/// <summary>One attempt at a step. While it is pending, a replan may change its times, its tier and its checkpoint.</summary>
internal sealed record StepWork
{
    public required string StepId { get; init; }

    public required int Attempt { get; init; }

    /// <summary>Pending or executing, as far as the service has heard.</summary>
    public required StepState State { get; init; }

    /// <summary>The number of the last report that was taken. An agent with no record of the attempt counts on from there.</summary>
    public int ReportsHeard { get; init; }

    /// <summary>Null for a step that only takes its time and makes no files.</summary>
    public string? Handler { get; init; }

    /// <summary>In mission time. Only a pass step has several.</summary>
    public required IReadOnlyList<Interval> Segments { get; init; }

    /// <summary>The end of the eclipse, window or view of the target that the step must lie within. One that cannot is deferred.</summary>
    public double? MustEndByS { get; init; }

    /// <summary>It must not start: the run is interrupted, or a satellite that it names is not in RUN.</summary>
    public bool IsHeld { get; init; }

    /// <summary>The whole step at its planned tier, counted at a compute speed of 1.</summary>
    public required Work Work { get; init; }

    public double ComputeSpeed { get; init; } = 1;

    /// <summary>Its share of the processor. Steps that start late must still not exceed 1 together; on the ground it is 0.</summary>
    public double Compute { get; init; }

    public double CheckpointIntervalS { get; init; }

    /// <summary>
    /// The wall time after which the agent stops the handler, and reports the attempt as failed. It counts for each segment.
    /// </summary>
    public required double OverrunAfterWallS { get; init; }

    public IReadOnlyList<InputWork> Inputs { get; init; } = [];

    public CheckpointWork? Checkpoint { get; init; }

    public Tier? Tier { get; init; }

    /// <summary>The planned tier and the allowed ones below it. A window step that starts late takes the highest that still fits.</summary>
    public IReadOnlyDictionary<Tier, Work>? Tiers { get; init; }

    public EclipseWork? Eclipse { get; init; }

    public PassTerms? Pass { get; init; }
}

/// <param name="IsMadeHere">This very agent runs that attempt, and may use its output as soon as it has completed, in touch or not.</param>
/// <param name="IsHere">It is complete, and any transfer has arrived, so it may be fetched.</param>
internal sealed record InputWork(BundleRef Bundle, bool IsMadeHere, bool IsHere);

/// <param name="IsHere">Its transfer has arrived, so it may be fetched.</param>
internal sealed record CheckpointWork(BundleRef Bundle, double ProgressS, int SegmentsDone, bool IsHere);

/// <param name="BudgetWh">What this attempt may draw, beyond the base load.</param>
/// <param name="Share">The share of the stored energy that its policy allows.</param>
internal sealed record EclipseWork(double BudgetWh, double Share, double MinBatterySoc, double BatteryWh, double BaseLoadW);

/// <param name="Version">Changes with anything but the clock.</param>
internal sealed record WorkloadList(string Version, IReadOnlyList<Workload> Workloads);
