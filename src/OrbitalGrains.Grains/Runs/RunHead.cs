using System.Text.Json.Serialization;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Runs;

internal readonly record struct RunKey(Tenant Tenant, string Id);

/// <summary>The plan grain's stored state. It stays small however long the run, and writing it commits the chunks that it counts.</summary>
internal sealed record RunHead(DeploymentOrder Order, DateTimeOffset CreatedAt, MissionClock Clock)
{
    public const long FirstEpoch = 1;

    public long Epoch { get; init; } = FirstEpoch;

    /// <summary>Kept here so that a list of runs loads no plan.</summary>
    public string? JobName { get; init; }

    /// <summary>Set where a live run began so long after its plan's start that its mission time counts from here instead.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>The trace of the request that deployed the run, in which all its later work is told.</summary>
    public string? TraceParent { get; init; }

    public DateTimeOffset? EndedAt { get; init; }

    public RunHeader Header { get; init; } = new();

    public double? NextDueS { get; init; }

    public ChunkSeries EventChunks { get; init; } = ChunkSeries.Empty;

    public ChunkSeries RowChunks { get; init; } = ChunkSeries.Empty;

    /// <summary>The events that do not fill a chunk yet.</summary>
    public IReadOnlyList<RunEvent> EventTail { get; init; } = [];

    /// <summary>The rows that have changed since the last chunk of rows.</summary>
    public SavedRows RowTail { get; init; } = SavedRows.Empty;
}

/// <summary>Orleans wants a state that it can create empty; a deployment that does not exist has no head.</summary>
internal sealed record RunRecord
{
    public RunHead? Head { get; init; }
}

/// <summary>Changed rows, with the versions of the step and satellite grains that they go with.</summary>
internal sealed record SavedRows(
    RunDelta Delta, IReadOnlyDictionary<int, long> StepVersions, IReadOnlyDictionary<int, long> SatelliteVersions)
{
    public static SavedRows Empty { get; } = new(RunDelta.Empty, new Dictionary<int, long>(), new Dictionary<int, long>());

    [JsonIgnore]
    public bool IsEmpty => Delta.RowCount + StepVersions.Count + SatelliteVersions.Count == 0;

    public SavedRows Then(SavedRows later) =>
        new(Delta.Then(later.Delta), StepVersions.OverlaidWith(later.StepVersions),
            SatelliteVersions.OverlaidWith(later.SatelliteVersions));
}
