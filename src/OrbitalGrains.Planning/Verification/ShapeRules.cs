using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Verification;

/// <summary>The right steps are placed, every index points at something, and times run forward within the horizon.</summary>
internal static class ShapeRules
{
    public static IEnumerable<string> Faults(Mission mission, Situation situation, Schedule schedule)
    {
        if (!schedule.Placements.Take(situation.Running.Count).Select(Key).SequenceEqual(situation.Running.Select(Key))
            || !schedule.Transfers.Take(situation.InFlight.Count).Select(Key).SequenceEqual(situation.InFlight.Select(Key)))
        {
            return ["The schedule does not begin with the running steps and the transfers in flight."];
        }

        var placements = schedule.Placements.Skip(situation.Running.Count).ToList();
        var timesPlaced = placements.CountBy(p => p.Step).ToDictionary();
        return
        [
            .. from step in mission.Job.Steps.Index()
               let due = situation.Settled.Contains(step.Index) ? 0 : 1
               where timesPlaced.GetValueOrDefault(step.Index) != due
               select $"Step {step.Item.Id} is placed {timesPlaced.GetValueOrDefault(step.Index)} times, not {due}.",
            .. placements.Select(p => FaultOf(mission, p)).OfType<string>(),
            .. schedule.Transfers.Index().Skip(situation.InFlight.Count)
                .Select(t => FaultOf(mission, t.Item) is { } fault ? $"Transfer {t.Index + 1} {fault}." : null).OfType<string>(),
        ];
    }

    private static (int, int) Key(Placement placement) => (placement.Step, placement.Place);

    private static (int, int, int) Key(Transfer transfer) => (transfer.Step, transfer.From, transfer.To);

    private static string? FaultOf(Mission mission, Placement placement)
    {
        if (mission.Job.Steps.ElementAtOrDefault(placement.Step) is not { } step)
        {
            return $"A placement is of step {placement.Step}, which the job does not have.";
        }

        var segments = placement.Segments;
        var fault =
            !IsPlace(mission, placement.Place) ? "is at no place of the mission"
            : segments.Count == 0 || (segments.Count > 1 && step.Pass is null) ? $"has {segments.Count} segments"
            : !segments.All(s => IsSpan(mission, s.StartS, s.EndS)) ? "has a segment that runs backward or leaves the horizon"
            : segments.Zip(segments.Skip(1)).Any(s => s.Second.StartS < s.First.EndS - Tolerance.InstantS) ? "has segments that overlap"
            : placement.Tier is { } tier ? (step.Window?.Tiers.ContainsKey(tier) == true ? null : $"has no tier {Json.Word(tier)}")
            : step.Window is null ? null : "is given no tier";
        return fault is null ? null : $"Step {step.Id} {fault}.";
    }

    private static string? FaultOf(Mission mission, Transfer transfer)
    {
        var hops = transfer.Hops;
        return mission.Job.Steps.ElementAtOrDefault(transfer.Step) is null || (transfer.Checkpoint?.Step ?? transfer.Step) != transfer.Step
                ? "is of no step of the job"
            : !AreTwoPlaces(mission, transfer.From, transfer.To) ? "does not join two places of the mission"
            : !(transfer.Size.RawMb > 0 && transfer.Size.ReserveMb >= 0 && double.IsFinite(transfer.Size.TotalMb)) ? "has no proper size"
            : hops.Count == 0 ? "has no hop"
            : !hops.All(h => AreTwoPlaces(mission, h.From, h.To)) ? "has a hop that does not join two places of the mission"
            : !hops.All(h => HasItsStation(mission, h)) ? "has a hop with a missing, needless or unknown station"
            : !hops.All(h => IsSpan(mission, h.StartS, h.EndS)) ? "has a hop that runs backward or leaves the horizon"
            : !hops.All(h => h.DataMb > 0 && h.DataMb <= transfer.Size.RawMb + Tolerance.Of(h.DataMb))
                ? "has a hop that carries nothing, or more than the whole"
            : hops.Zip(hops.Skip(1)).Any(h => h.Second.StartS < h.First.StartS - Tolerance.InstantS) ? "has hops out of order"
            : null;
    }

    private static bool HasItsStation(Mission mission, Hop hop) =>
        hop.Kind == HopKind.Isl ? hop.Station is null : hop.Station >= 0 && hop.Station < mission.Theatre.Stations.Count;

    private static bool IsPlace(Mission mission, int place) => place >= Place.Ground && place < mission.Theatre.Satellites.Count;

    private static bool AreTwoPlaces(Mission mission, int a, int b) => a != b && IsPlace(mission, a) && IsPlace(mission, b);

    private static bool IsSpan(Mission mission, double startS, double endS) =>
        startS >= 0 && endS >= startS && endS <= mission.Theatre.HorizonS + Tolerance.InstantS;
}
