using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Execution.Steps;

internal enum MilestoneKind
{
    SegmentStarted,
    Progress,
    Checkpoint,
    SegmentEnded,
}

/// <param name="ProgressS">Seconds of the step's own work that are done by then.</param>
internal sealed record Milestone(MilestoneKind Kind, double AtS, int Segment, double ProgressS);

/// <summary>When one attempt works, and so when it reaches each milestone.</summary>
/// <param name="FromS">The seconds of work that its checkpoint already holds.</param>
internal sealed record Timetable(
    int Place, IReadOnlyList<Interval> Segments, double Speed, double FromS, double TotalS, double CheckpointIntervalS)
{
    // Progress is told by quarters, unless they would be shorter than this.
    private const double ShortestQuarterS = 10;
    private const double InstantS = 1e-6;

    /// <summary>The milestone that follows one, or the first; null after the last.</summary>
    public Milestone? After(Milestone? reached)
    {
        if (reached is null or { Kind: MilestoneKind.SegmentEnded })
        {
            var next = (reached?.Segment ?? -1) + 1;
            return next < Segments.Count
                ? new(MilestoneKind.SegmentStarted, Segments[next].StartS, next, reached?.ProgressS ?? FromS)
                : null;
        }

        var segment = Segments[reached.Segment];
        var startProgressS = FromS + (Speed * Segments.Take(reached.Segment).Sum(earlier => earlier.DurationS));
        var endProgressS = reached.Segment == Segments.Count - 1 ? TotalS : startProgressS + (Speed * segment.DurationS);

        // Where both fall due at once, the checkpoint is saved first and the progress told after it.
        var checkpointS = NextMultiple(reached.ProgressS + InstantS, CheckpointIntervalS);
        var quarterS = NextMultiple(
            reached.ProgressS + (reached.Kind == MilestoneKind.Checkpoint ? -InstantS : InstantS),
            TotalS / 4 >= ShortestQuarterS ? TotalS / 4 : 0);
        var (kind, progressS) = checkpointS <= quarterS + InstantS
            ? (MilestoneKind.Checkpoint, checkpointS)
            : (MilestoneKind.Progress, quarterS);
        return progressS < endProgressS - InstantS
            ? new(kind, Math.Max(reached.AtS, segment.StartS + ((progressS - startProgressS) / Speed)), reached.Segment, progressS)
            : new(MilestoneKind.SegmentEnded, segment.EndS, reached.Segment, endProgressS);
    }

    private static double NextMultiple(double afterS, double intervalS) =>
        intervalS > InstantS ? Math.Max(1, Math.Floor(afterS / intervalS) + 1) * intervalS : double.PositiveInfinity;
}
