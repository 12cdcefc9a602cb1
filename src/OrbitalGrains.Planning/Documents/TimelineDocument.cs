using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;
using static OrbitalGrains.Planning.Documents.Digits;

namespace OrbitalGrains.Planning.Documents;

/// <param name="SatelliteId">Null on the ground.</param>
/// <param name="QualityTier">Null but for a window step.</param>
internal sealed record SegmentDocument(
    string StepId, StepLocation Location, string? SatelliteId, double StartOffsetS, double DurationS, Tier? QualityTier);

/// <summary>When each step runs. Compute is the time on board, and each total is a sum over things that may overlap.</summary>
internal sealed record TimelineDocument(
    double TotalDurationS,
    double LowerBoundS,
    double TotalComputeS,
    double TotalTransferS,
    double TotalGroundS,
    Policy Policy,
    IReadOnlyList<SegmentDocument> Segments)
{
    /// <summary>How far the end lies above the bound, as a share of it: the most that a better plan could gain.</summary>
    public double Gap => LowerBoundS > 0 ? Round(Math.Max(0, (TotalDurationS / LowerBoundS) - 1)) : 0;

    public static TimelineDocument Of(Mission mission, Schedule schedule, double totalTransferS)
    {
        List<SegmentDocument> segments =
        [
            .. from placement in schedule.Placements
               from segment in placement.Segments
               orderby segment.StartS, segment.EndS
               select new SegmentDocument(
                   mission.Job.Steps[placement.Step].Id,
                   LocationOf(placement),
                   mission.Theatre.SatelliteIdOf(placement.Place),
                   Round(segment.StartS),
                   Between(segment.StartS, segment.EndS),
                   placement.Tier),
        ];
        var (onboardS, groundS) = (TotalS(StepLocation.Onboard), TotalS(StepLocation.Ground));
        return new(Round(schedule.EndS), Round(schedule.LowerBoundS), onboardS, totalTransferS, groundS, mission.Job.Policy, segments);

        double TotalS(StepLocation location) => segments.Where(s => s.Location == location).Total(s => s.DurationS);
    }

    public static StepLocation LocationOf(Placement placement) =>
        placement.Place == Place.Ground ? StepLocation.Ground : StepLocation.Onboard;
}
