using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Resources;

namespace OrbitalGrains.Planning.StepRules;

/// <summary>A pass step is cut into segments, each within one ground pass that is long enough.</summary>
internal sealed class PassRule : IStepRule
{
    private const double ShortestSegmentS = 1;

    public static PassRule Instance { get; } = new();

    public Sitting? Fit(Berth berth, double readyS, double limitS)
    {
        var need = berth.NeedAt(null);
        var rooms = Rooms(berth, need, readyS, limitS);
        var mostSegments = MostSegments(berth);
        if (need.DurationS == 0)
        {
            return rooms.Count > 0 ? Sitting.From(rooms.Min(room => room.StartS), 0) : null;
        }

        if (Fill(berth, need, rooms, ShortestSegmentS) is not { } soonest)
        {
            return null;
        }

        if (soonest.Count <= mostSegments)
        {
            return new(soonest);
        }

        // Too many pieces, so choose the passes with care. Where the battery cuts them short, try again from a later one.
        while (SegmentChoice.Soonest(rooms, need.DurationS, mostSegments).Chosen is { } chosen)
        {
            if (Fill(berth, need, chosen, ShortestSegmentS) is { } segments && segments.Count <= mostSegments)
            {
                return new(segments);
            }

            rooms.RemoveAll(room => room.EndS <= chosen[0].EndS);
        }

        var equalShares = Fill(berth, need, Rooms(berth, need, readyS, limitS), need.DurationS / mostSegments);
        return equalShares?.Count <= mostSegments ? new(equalShares) : null;
    }

    public string Explain(Berth berth, double readyS, double limitS)
    {
        var (need, terms) = (berth.NeedAt(null), berth.Task.Step.Pass!);
        var passes = Passes(berth, readyS, limitS).ToList();
        var kind = terms.MinPassDurationS > 0
            ? $"ground pass of {terms.MinPassDurationS:0.#} s or more (min_pass_duration_s)"
            : "ground pass";
        var inAllS = SegmentChoice.Soonest(passes, double.PositiveInfinity, passes.Count).MostS;
        var inFewS = SegmentChoice.Soonest(passes, double.PositiveInfinity, MostSegments(berth)).MostS;
        return passes.Count == 0
            ? $"there is no {kind}{(berth.Task.Step.Target is null ? "" : " with its target in view")} from {readyS:0} s on"
            : inFewS < need.DurationS && inFewS < inAllS
                ? $"it takes {need.DurationS:0.#} s, and the best passes hold {inFewS:0.#} s with max_segments at {terms.MaxSegments}"
            : inAllS < need.DurationS ? $"it takes {need.DurationS:0.#} s, and every {kind} together holds {inAllS:0.#} s"
            : Fill(berth, need, Rooms(berth, need, readyS, limitS), ShortestSegmentS) is { } segments
                ? $"other steps, the battery or heat cut it into {segments.Count} segments, and max_segments is {terms.MaxSegments}"
            : $"other steps, the battery or heat leave it less than its {need.DurationS:0.#} s of the {inAllS:0.#} s that the passes hold";
    }

    private static int MostSegments(Berth berth) =>
        (berth.Task.Step.Pass!.MaxSegments ?? int.MaxValue) - (berth.Task.Checkpoint?.SegmentsDone ?? 0);

    private static IEnumerable<Interval> Passes(Berth berth, double readyS, double limitS) => berth.Sky.PassesOf(berth.Satellite)
        .Where(p => p.Pass.DurationS >= berth.Task.Step.Pass!.MinPassDurationS)
        .SelectMany(p => berth.Task.InViewOfTarget(berth.Trajectory, new(Math.Max(p.Pass.StartS, readyS), Math.Min(p.Pass.EndS, limitS))))
        .Where(part => part.DurationS > 0);

    /// <summary>The parts of passes in which the bus has room. Those of different stations may overlap.</summary>
    private static List<Interval> Rooms(Berth berth, in Need need, double readyS, double limitS)
    {
        List<Interval> rooms = [];
        foreach (var pass in Passes(berth, readyS, limitS))
        {
            var fromS = pass.StartS;
            while (fromS < pass.EndS && berth.Booked.NextRoom(need, fromS) is var room && room.StartS < pass.EndS)
            {
                rooms.Add(new(room.StartS, Math.Min(room.EndS, pass.EndS)));
                fromS = room.EndS;
            }
        }

        return rooms;
    }

    /// <summary>Works through the rooms as early as battery and heat allow. Segments are booked on the way, and taken back.</summary>
    private static List<Interval>? Fill(Berth berth, in Need need, List<Interval> rooms, double shortestS)
    {
        var mark = berth.Ledger.Journal.Mark;
        List<Interval> segments = [];
        var (timeS, leftS) = (0.0, need.DurationS);
        while (leftS > 1e-7 && NextRoom(rooms, timeS, Math.Min(leftS, shortestS)) is { } room)
        {
            var endS = AffordableUntilS(berth, need, room.StartS, Math.Min(room.EndS, room.StartS + leftS));

            // Stopped by battery or heat after a moment, it would go on in a flurry of scraps. Resting serves better.
            var leastS = Math.Min(Math.Min(leftS, room.DurationS), Math.Max(shortestS, Berth.ScanStepS));
            if (endS - room.StartS < leastS - 1e-7)
            {
                timeS = room.StartS + Berth.ScanStepS;
                continue;
            }

            segments.Add(new(room.StartS, endS));
            berth.Booked.BookSegment(need, segments[^1], isNew: true);
            (timeS, leftS) = (endS, leftS - (endS - room.StartS));
        }

        berth.Ledger.Journal.RollBackTo(mark);
        return leftS > 1e-7 || segments.Count == 0 ? null : segments;
    }

    private static Interval? NextRoom(List<Interval> rooms, double fromS, double shortestS) => rooms
        .Select(room => new Interval(Math.Max(room.StartS, fromS), room.EndS))
        .Where(room => room.DurationS >= shortestS)
        .Cast<Interval?>()
        .MinBy(room => (room!.Value.StartS, -room.Value.EndS));

    private static double AffordableUntilS(Berth berth, Need need, double startS, double endS)
    {
        if (Affords(endS))
        {
            return endS;
        }

        var affordableS = startS;
        while (endS - affordableS > 0.1)
        {
            var middleS = (affordableS + endS) / 2;
            (affordableS, endS) = Affords(middleS) ? (middleS, endS) : (affordableS, middleS);
        }

        return affordableS;

        bool Affords(double untilS)
        {
            berth.Meter.Spend(WorkMeter.Fit);
            return berth.Booked.Affords(new(startS, untilS, need.Load), berth.Ledger.Limits);
        }
    }
}
