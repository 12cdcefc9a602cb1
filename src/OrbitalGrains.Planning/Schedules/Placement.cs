using System.Text.Json.Serialization;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Planning.Schedules;

/// <summary>Where and when a step runs. Only a pass step has several segments, in order of time.</summary>
internal sealed record Placement(int Step, int Place, IReadOnlyList<Interval> Segments, Tier? Tier = null)
{
    /// <summary>The checkpoint that the step goes on from, as it was held before it was brought here.</summary>
    public Checkpoint? ResumedFrom { get; init; }

    /// <summary>The eclipses or windows that the step was ready for, and passed over.</summary>
    public IReadOnlyList<Deferral> Deferrals { get; init; } = [];

    [JsonIgnore]
    public double StartS => Segments[0].StartS;

    [JsonIgnore]
    public double EndS => Segments[^1].EndS;
}

internal sealed record Deferral(Interval Window, string Reason);

/// <summary>A step's saved progress, and the place that holds it. For a pass step it is its finished segments.</summary>
/// <param name="ProgressS">Seconds of the step's own work, at a compute speed of 1.</param>
internal sealed record Checkpoint(int Step, int Place, double ProgressS, double SizeMb, Tier? Tier, int SegmentsDone)
{
    /// <summary>The attempt that saved it.</summary>
    public int Attempt { get; init; }

    /// <summary>In a live run, the name of its files.</summary>
    public string? Bundle { get; init; }
}
