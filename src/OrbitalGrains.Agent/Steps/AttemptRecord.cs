using OrbitalGrains.Agent.Processes;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Agent.Steps;

internal enum Stage
{
    /// <summary>It has not started. It was deferred, or must start again with other inputs.</summary>
    Waiting,
    Running,
    Completed,

    /// <summary>It ended short, and the service opens the next attempt.</summary>
    Ended,

    /// <summary>The service has taken it away. Nothing of it but its log is used.</summary>
    Discarded,
}

/// <summary>Something to send: a bundle, a report, or a bundle and then the report that names it.</summary>
/// <param name="Order">Rises over all that this agent sends.</param>
internal sealed record Parcel(long Order, AgentReport? Report, string? Bundle);

/// <param name="Name">Of its bundle.</param>
internal sealed record LocalCheckpoint(string Name, double ProgressS, int SegmentsDone);

/// <summary>The battery when an eclipse step started.</summary>
internal sealed record EnergyMark(double AtS, double BatteryPercent);

/// <summary>All that is known of an attempt. A change and the reports that tell of it are saved in one write.</summary>
/// <param name="Work">As it was when the attempt started.</param>
internal sealed record AttemptRecord(StepWork Work)
{
    public Stage Stage { get; init; }

    /// <summary>The tier that it took.</summary>
    public Tier? Tier { get; init; }

    public LocalCheckpoint? Checkpoint { get; init; }

    public int SegmentsStarted { get; init; }

    public EnergyMark? Energy { get; init; }

    /// <summary>The planned start that it could not keep.</summary>
    public double? DeferredFromS { get; init; }

    public ProcessGroup? Process { get; init; }

    public int ReportCount { get; init; } = Work.ReportsHeard;

    public IReadOnlyList<Parcel> Outbox { get; init; } = [];
}
