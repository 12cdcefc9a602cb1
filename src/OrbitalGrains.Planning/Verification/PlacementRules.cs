using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Verification;

/// <summary>Each new step runs where it may, for as long as it takes, and under the sky that its type asks for.</summary>
internal static class PlacementRules
{
    public static IEnumerable<string> Faults(Audit audit) =>
        from placement in audit.NewPlacements
        from fault in PlaceFaults(audit, placement).Concat(WorkFaults(audit, placement)).Concat(SkyFaults(audit, placement))
        select $"{audit.Name(placement)} {fault}.";

    private static IEnumerable<string> PlaceFaults(Audit audit, Placement placement)
    {
        var (step, isOnGround) = (audit.StepOf(placement), placement.Place == Place.Ground);
        if (step.Location == (isOnGround ? StepLocation.Onboard : StepLocation.Ground))
        {
            yield return $"has the location {Json.Word(step.Location)}";
        }

        if (audit.Situation.Pins.TryGetValue(placement.Step, out var pin) && pin != placement.Place)
        {
            yield return $"must not be moved from {audit.IdOf(pin)}";
        }

        if (!isOnGround && audit.Mission.Theatre.Satellites[placement.Place].IsRelay)
        {
            yield return "is on a relay";
        }

        if (!isOnGround && step.EligibleSatellites?.Contains(audit.IdOf(placement.Place)) == false)
        {
            yield return "is on a satellite that is not eligible";
        }
    }

    private static IEnumerable<string> WorkFaults(Audit audit, Placement placement)
    {
        var (step, checkpoint, segments) = (audit.StepOf(placement), placement.ResumedFrom, placement.Segments);
        var workS = audit.WorkOf(placement).ComputeS - (checkpoint?.ProgressS ?? 0);
        var needsS = workS / audit.Mission.Theatre.ComputeSpeedOf(placement.Place);
        var getsS = segments.Sum(s => s.EndS - s.StartS);
        if (Math.Abs(getsS - needsS) > 2 * Tolerance.InstantS * segments.Count)
        {
            yield return $"gets {getsS:0.######} s and needs {needsS:0.######} s";
        }

        if (checkpoint is not null && (checkpoint.Step != placement.Step || checkpoint.Tier != placement.Tier))
        {
            yield return "goes on from the checkpoint of another step or tier";
        }

        if (placement.Tier is { } tier && (tier < step.Window!.MinTier || tier > step.Window.PreferredTier))
        {
            yield return $"has the tier {Json.Word(tier)}, outside min_tier to preferred_tier";
        }

        if (segments.Count + (checkpoint?.SegmentsDone ?? 0) is var count && count > step.Pass?.MaxSegments)
        {
            yield return $"takes {count} segments, over max_segments";
        }
    }

    private static IEnumerable<string> SkyFaults(Audit audit, Placement placement)
    {
        var (step, satellite, sightings) = (audit.StepOf(placement), placement.Place, audit.Sightings);
        if (satellite == Place.Ground)
        {
            yield break;
        }

        if (step.Target is { } target && !placement.Segments.All(s => sightings.IsInView(satellite, target, s.StartS, s.EndS)))
        {
            yield return "does not have its target in view throughout";
        }

        if (step.Type is StepType.Eclipse or StepType.Window)
        {
            bool? inEclipse = step.Eclipse is not null ? true : placement.Tier == Tier.Maximum ? false : null;
            if (sightings.WindowAround(satellite, placement.StartS, placement.EndS, inEclipse) is null)
            {
                var kind = inEclipse switch { true => "eclipse", false => "sunlit window", null => "window" };
                yield return $"is not wholly within one {kind}";
            }
        }

        if (step.Pass is { MinPassDurationS: var leastS })
        {
            var stations = audit.Mission.Theatre.Stations;
            foreach (var segment in placement.Segments)
            {
                if (!stations.Any(station => sightings.IsInPass(satellite, station.Site, segment.StartS, segment.EndS, leastS)))
                {
                    yield return $"has a segment at {segment.StartS:0.######} s that is in no pass of {leastS} s or more";
                }
            }
        }
    }
}
