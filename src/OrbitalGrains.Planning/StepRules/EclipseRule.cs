using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.StepRules;

/// <summary>An eclipse step runs within the first eclipse that has room for it and can afford it.</summary>
internal sealed class EclipseRule : IStepRule
{
    public static EclipseRule Instance { get; } = new();

    public Sitting? Fit(Berth berth, double readyS, double limitS)
    {
        var need = berth.NeedAt(null);
        List<Deferral> deferrals = [];
        foreach (var (eclipse, usable) in Eclipses(berth, readyS, limitS))
        {
            var guard = new EclipseGuard(eclipse.EndS, berth.Task.Step.Eclipse!);
            if (berth.EarliestStartS(need, usable, berth.Ledger.Limits, guard) is { } startS)
            {
                return Sitting.From(startS, need.DurationS) with { Guard = guard, Deferrals = deferrals };
            }

            deferrals.Add(new(eclipse, WhyPassedOver(berth, need, usable, guard)));
        }

        return null;
    }

    public string Explain(Berth berth, double readyS, double limitS)
    {
        var need = berth.NeedAt(null);
        var eclipses = Eclipses(berth, readyS, limitS).ToDictionary(e => e.Usable, e => e.Eclipse);
        return eclipses.Count == 0 ? $"it needs an eclipse, and there is none from {readyS:0} s on"
            : eclipses.Keys.Max(e => e.DurationS) is var longestS && longestS < need.DurationS
                ? $"it takes {need.DurationS:0.#} s, and the longest eclipse offers {longestS:0.#} s"
            : berth.Obstacle(need, eclipses.Keys, usable => new(eclipses[usable].EndS, berth.Task.Step.Eclipse!));
    }

    private static IEnumerable<(Interval Eclipse, Interval Usable)> Eclipses(Berth berth, double readyS, double limitS) =>
        berth.Trajectory.Eclipses
            .Select(eclipse => (eclipse, Usable: Berth.Inside(eclipse.StartS, Math.Min(eclipse.EndS, limitS), readyS)))
            .Where(e => e.Usable.DurationS > 0);

    private static string WhyPassedOver(Berth berth, in Need need, Interval usable, EclipseGuard guard)
    {
        if (usable.DurationS < need.DurationS)
        {
            return $"{usable.DurationS:0.#} s of the eclipse are left, and the step takes {need.DurationS:0.#} s";
        }

        var activity = new Activity(usable.StartS, usable.StartS + need.DurationS, need.Load);
        return berth.Booked.Forecast.Project(usable.StartS, activity, guard).BrokenGuard is var (broken, state)
            ? broken.Breach(berth.Booked.Bus, state)
            : "the bus has no room for it in this eclipse, or its target is not in view";
    }
}
