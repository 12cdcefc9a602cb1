using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Planning;

/// <summary>Where and when a step runs. Times are seconds from <see cref="VerifiedPlan.Start"/>.</summary>
public sealed class PlannedStep
{
    private readonly PlacementDocument _decision;

    internal PlannedStep(PlacementDocument decision, IEnumerable<SegmentDocument> segments)
    {
        _decision = decision;
        Segments = [.. segments.Select(s => new Interval(s.StartOffsetS, Digits.Round(s.StartOffsetS + s.DurationS)))];
    }

    /// <summary>The step's id in the job.</summary>
    public string Id => _decision.StepId;

    /// <summary>The satellite that runs it. Null on the ground.</summary>
    public string? SatelliteId => _decision.SatelliteId;

    /// <summary>When its first segment starts.</summary>
    public double StartS => Segments[0].StartS;

    /// <summary>When its last segment ends.</summary>
    public double EndS => Segments[^1].EndS;

    /// <summary>The stretches in which it runs, in order. Only a pass step may have more than one.</summary>
    public IReadOnlyList<Interval> Segments { get; }

    /// <summary>The tier of a window step. Null for any other.</summary>
    public Tier? Tier => _decision.QualityTier;

    /// <summary>A sentence that says why it is there, and what it waits for.</summary>
    public string Reason => _decision.Reason;
}
