using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Resources;

namespace OrbitalGrains.Planning.StepRules;

/// <summary>One step on one satellite: the searches for room that all step rules share.</summary>
internal readonly record struct Berth(StepTask Task, int Satellite, Sky Sky, Ledger Ledger, WorkMeter Meter)
{
    // Battery and heat change over minutes, so a start that they allow is looked for on this grid and then narrowed down.
    public const double ScanStepS = 20;

    private const double PrecisionS = 0.01;

    // The edge of a shadow is known to about a millisecond, and a step must lie wholly on one side of it.
    private const double EdgeClearanceS = 0.005;

    public SatelliteLedger Booked => Ledger[Satellite];

    public Trajectory Trajectory => Sky.TrajectoryOf(Satellite);

    public Need NeedAt(Tier? tier) => Task.NeedOn(Booked.Bus, tier);

    /// <summary>The part of a window or an eclipse that a step may use once it is ready.</summary>
    public static Interval Inside(double startS, double endS, double readyS) =>
        new(Math.Max(readyS, startS > 0 ? startS + EdgeClearanceS : 0), endS - EdgeClearanceS);

    /// <summary>The first start at which the step lies within the stretch, sees its target, has room, and keeps to the limits.</summary>
    public double? EarliestStartS(in Need need, Interval within, Margins limits, EclipseGuard? guard = null)
    {
        if (Task.Step.Target is null)
        {
            return Scan(need, within, limits, guard);
        }

        foreach (var opening in Task.InViewOfTarget(Trajectory, within))
        {
            if (Scan(need, opening, limits, guard) is { } startS)
            {
                return startS;
            }
        }

        return null;
    }

    /// <summary>What keeps a step out of stretches of which at least one is long enough for it.</summary>
    public string Obstacle(Need need, IEnumerable<Interval> stretches, Func<Interval, EclipseGuard?>? guardOf = null)
    {
        var (task, trajectory, booked) = (Task, Trajectory, Booked);
        var openings = stretches.SelectMany(s => task.InViewOfTarget(trajectory, s), (stretch, opening) => (stretch, opening)).ToList();
        if (task.Step.Target is { } target && !openings.Exists(o => o.opening.DurationS >= need.DurationS))
        {
            var site = $"its target at {target.LatDeg:0.###}, {target.LonDeg:0.###}";
            return openings.Count == 0
                ? $"the satellite never stands {target.MinElevationDeg:0.#}° above {site} when the step could run"
                : $"it takes {need.DurationS:0.#} s, and {site} is in view for {openings.Max(o => o.opening.DurationS):0.#} s at most";
        }

        List<Outlook> outlooks = [];
        foreach (var (stretch, opening) in openings)
        {
            for (var startS = booked.EarliestRoomS(need, opening.StartS);
                startS + need.DurationS <= opening.EndS;
                startS = booked.EarliestRoomS(need, startS + (3 * ScanStepS)))
            {
                outlooks.Add(booked.Forecast.Project(startS, new(startS, startS + need.DurationS, need.Load), guardOf?.Invoke(stretch)));
            }
        }

        return outlooks.Count > 0 ? Breach(outlooks, booked.Bus)
            : double.IsInfinity(booked.StorageMb.EarliestFitS(0, double.PositiveInfinity, need.OutputMb + need.ScratchMb))
                ? $"it needs {need.OutputMb + need.ScratchMb:0.###} MB of storage, and other steps' data leave less than that "
                    + $"of the {booked.Bus.StorageMb:0.###} MB free"
            : $"other steps hold the compute, memory or storage whenever its {need.DurationS:0.#} s could fit";
    }

    private static string Breach(List<Outlook> outlooks, Bus bus)
    {
        var cool = outlooks.FindAll(o => Margins.Physical.AllowsHeat(o.Extremes.MaxTemperatureC));
        if (cool.Count == 0)
        {
            var peakC = outlooks.Min(o => o.Extremes.MaxTemperatureC);
            return $"its heat would take the temperature to {peakC:0.#} °C at best, {peakC - Limits.MaxTemperatureC:0.#} °C over "
                + $"the limit of {Limits.MaxTemperatureC} °C";
        }

        var best = cool.MaxBy(o => (o.BrokenGuard?.State.EclipseEntrySoc ?? 2, o.Extremes.MinSoc));
        return best.BrokenGuard is var (guard, state)
            ? $"at best {guard.Breach(bus, state)}"
            : $"the battery would fall to {best.Extremes.MinSoc:0.#%} at best, {(Limits.MinSoc - best.Extremes.MinSoc) * 100:0.#} points "
                + $"{(best.Extremes.MinSoc > 0 ? "" : "or more ")}under the limit of {Limits.MinSoc:0%}";
    }

    private double? Scan(in Need need, Interval within, Margins limits, EclipseGuard? guard)
    {
        var lastStartS = within.EndS - need.DurationS - 1e-7;
        double? refusedS = null;
        for (var startS = Booked.EarliestRoomS(need, within.StartS); startS + need.DurationS <= within.EndS;)
        {
            if (Affords(need, startS, limits, guard))
            {
                return refusedS is { } earlyS ? Narrow(need, earlyS, startS, limits, guard) : startS;
            }

            if (startS >= lastStartS)
            {
                break;
            }

            refusedS = startS;
            startS = Booked.EarliestRoomS(need, Math.Min(startS + ScanStepS, lastStartS));
        }

        return null;
    }

    private double Narrow(in Need need, double refusedS, double allowedS, Margins limits, EclipseGuard? guard)
    {
        while (allowedS - refusedS > PrecisionS)
        {
            var middleS = (refusedS + allowedS) / 2;
            var isAllowed = Booked.EarliestRoomS(need, middleS) == middleS && Affords(need, middleS, limits, guard);
            (refusedS, allowedS) = isAllowed ? (refusedS, middleS) : (middleS, allowedS);
        }

        return allowedS;
    }

    private bool Affords(in Need need, double startS, Margins limits, EclipseGuard? guard)
    {
        Meter.Spend(WorkMeter.Fit);
        return Booked.Affords(new(startS, startS + need.DurationS, need.Load), limits, guard);
    }
}
