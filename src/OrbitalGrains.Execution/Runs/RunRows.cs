using System.Text.Json.Serialization;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Runs;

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
