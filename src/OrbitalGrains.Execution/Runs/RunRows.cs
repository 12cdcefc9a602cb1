using System.Text.Json.Serialization;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Runs;

/// <summary>The part of a run's state that does not grow with its job.</summary>
internal sealed record RunHeader
{
    public RunStatus Status { get; init; }

    public double NowS { get; init; }

    public long EventCount { get; init; }

    public bool Degraded { get; init; }

    /// <summary>How often it has been replanned.</summary>
    public int Revision { get; init; }

    /// <summary>How many of those replans were made since the clock last moved.</summary>
    public int RevisionsThisInstant { get; init; }

    public double PlannedEndS { get; init; }

    /// <summary>The plan in force has steps that wait for a satellite to recover, so better health is a reason to replan.</summary>
    public bool WaitsForRecovery { get; init; }

    /// <summary>Set while a replan is due. All that happens at one instant shares one.</summary>
    public string? ReplanReason { get; init; }

    /// <summary>Set while the members have gone to SAFE and their work is yet to be stopped.</summary>
    public string? InterruptReason { get; init; }

    /// <summary>With the clock moved on to a time, if that is later.</summary>
    public RunHeader At(double timeS) => timeS > NowS ? this with { NowS = timeS, RevisionsThisInstant = 0 } : this;
}

/// <summary>What the run knows of a step: its last report, its part of the plan, and who holds what it has made.</summary>
internal sealed record StepRow(StepReport Report, Placement? Placement)
{
    /// <summary>The step keeps its own state from the first time that it is due. Until then this row is all there is of it.</summary>
    public bool IsOpen { get; init; }

    /// <summary>It could not go on when it was due, and only a replan can help it.</summary>
    public bool IsStalled { get; init; }

    /// <summary>
    /// It waits for its conditions, or for word from its agent, and is looked at again at the wait's deadline or after a replan.
    /// </summary>
    public bool IsWaiting { get; init; }

    /// <summary>It was placed on an unhealthy satellite, for a time when that will have recovered.</summary>
    public bool AwaitsRecovery { get; init; }

    /// <summary>It is due, and its agent has pulled it and will start it in its own time.</summary>
    public bool IsLeftToAgent { get; init; }

    /// <summary>The number of the last report heard of the present attempt.</summary>
    public int ReportsHeard { get; init; }

    /// <summary>The progress that the present attempt's agent last told.</summary>
    public double ProgressS { get; init; }

    public double? NotBeforeS { get; init; }

    public double OutputMb { get; init; }

    public IReadOnlyList<int> OutputHolders { get; init; } = [];

    /// <summary>Its output must reach the ground.</summary>
    public bool IsResult { get; init; }

    /// <summary>The latest at each place that holds one.</summary>
    public IReadOnlyList<Checkpoint> Checkpoints { get; init; } = [];

    [JsonIgnore]
    public StepState State => Report.Current.State;

    [JsonIgnore]
    public bool IsUnfinished => State is StepState.Pending or StepState.Executing;

    [JsonIgnore]
    public bool OwesResult => IsResult && State == StepState.Completed && OutputMb > 0 && !OutputHolders.Contains(Place.Ground);

    /// <summary>An output of no size only orders the steps, and so is everywhere once it is complete.</summary>
    public bool HasOutputAt(int place) => State == StepState.Completed && (OutputMb == 0 || OutputHolders.Contains(place));

    public StepRow Holding(Checkpoint checkpoint) =>
        this with { Checkpoints = [.. Checkpoints.Where(held => held.Place != checkpoint.Place), checkpoint] };
}

/// <summary>What the run knows of a member.</summary>
/// <param name="IsWithdrawn">It failed to confirm a step in time, and is given nothing more.</param>
internal sealed record MemberRow(SatelliteReport Report, bool IsWithdrawn = false)
{
    /// <summary>A live member that the run is commanding to RUN.</summary>
    public bool IsComingUp { get; init; }

    public bool HasPlainAgent { get; init; }

    [JsonIgnore]
    public SatelliteStatus Status => new(Report.Bus, Standing, Report.IslDown);

    [JsonIgnore]
    public Standing Standing =>
        Report.Self.Trouble is not null ? Standing.Lost
        : IsWithdrawn || Report.Self.Presence == Lifecycle.Presence.Absent ? Standing.Withdrawn
        : Report.Ailment is not null ? Standing.Unhealthy
        : Standing.Healthy;
}

internal enum TransferState
{
    Scheduled,

    /// <summary>It could not go on, and the next replan drops it.</summary>
    Stalled,
    Completed,
    Dropped,
}

/// <param name="HopsStarted">Hops start in their order.</param>
/// <param name="OpenHops">Those that have started and not ended.</param>
internal sealed record TransferRow(Transfer Transfer, TransferState State, int HopsStarted, IReadOnlyList<int> OpenHops)
{
    [JsonIgnore]
    public bool IsUnfinished => State is TransferState.Scheduled or TransferState.Stalled;

    public IEnumerable<Hop> HopsLeft() => OpenHops.Select(hop => Transfer.Hops[hop]).Concat(Transfer.Hops.Skip(HopsStarted));
}

/// <param name="Fault">One that follows a step gets its satellite and time when that step first starts.</param>
internal sealed record FaultRow(Fault Fault, bool HasStruck = false);

/// <summary>The rows that changed over some span. Laid over each other in order, a run's deltas give its whole state.</summary>
internal sealed record RunDelta(
    IReadOnlyDictionary<int, StepRow> Steps,
    IReadOnlyDictionary<int, MemberRow> Members,
    IReadOnlyDictionary<int, TransferRow> Transfers,
    IReadOnlyDictionary<int, FaultRow> Faults)
{
    public static RunDelta Empty { get; } = new(new Dictionary<int, StepRow>(), new Dictionary<int, MemberRow>(),
        new Dictionary<int, TransferRow>(), new Dictionary<int, FaultRow>());

    [JsonIgnore]
    public int RowCount => Steps.Count + Members.Count + Transfers.Count + Faults.Count;

    public RunDelta Then(RunDelta later) =>
        new(Steps.OverlaidWith(later.Steps), Members.OverlaidWith(later.Members),
            Transfers.OverlaidWith(later.Transfers), Faults.OverlaidWith(later.Faults));
}
