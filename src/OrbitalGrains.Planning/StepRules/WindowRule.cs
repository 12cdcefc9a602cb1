using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.StepRules;

/// <summary>A window step takes the highest tier that fits what is left of its window, and moves on only if none does.</summary>
internal sealed class WindowRule : IStepRule
{
    public static WindowRule Instance { get; } = new();

    public Sitting? Fit(Berth berth, double readyS, double limitS)
    {
        List<Deferral> deferrals = [];
        foreach (var (window, left) in Windows(berth, readyS, limitS))
        {
            foreach (var tier in berth.Task.Tiers.Where(tier => Suits(window, tier)))
            {
                // Only the sky and the bus choose the tier: neither the deadline nor a wish for wider margins may lower it.
                var need = berth.NeedAt(tier);
                if (berth.EarliestStartS(need, left, Margins.Physical) is { } startS)
                {
                    return startS + need.DurationS <= limitS
                        ? Sitting.From(startS, need.DurationS) with { Tier = tier, Deferrals = deferrals }
                        : null;
                }
            }

            var least = berth.Task.Tiers[^1]!.Value;
            var leastS = berth.NeedAt(least).DurationS;
            deferrals.Add(new(new(window.StartS, window.EndS),
                !Suits(window, least) ? "the maximum tier runs in sunlight only"
                : left.DurationS < leastS
                    ? $"{left.DurationS:0.#} s of the window are left, and the {Json.Word(least)} tier takes {leastS:0.#} s"
                : "the bus has no room for any tier in this window, or its target is not in view"));
        }

        return null;
    }

    public string Explain(Berth berth, double readyS, double limitS)
    {
        if (Fit(berth, readyS, berth.Sky.Theatre.HorizonS) is { } late)
        {
            return $"at the {Json.Word(late.Tier!.Value)} tier, which its window allows, it ends {late.EndS - limitS:0.#} s late";
        }

        var least = berth.Task.Tiers[^1]!.Value;
        var need = berth.NeedAt(least);
        var stretches = Windows(berth, readyS, limitS).Where(w => Suits(w.Window, least)).Select(w => w.Left).ToList();
        var longestS = stretches.Select(left => left.DurationS).DefaultIfEmpty().Max();
        return longestS < need.DurationS
            ? $"its {Json.Word(least)} tier takes {need.DurationS:0.#} s, and the longest window that suits it offers {longestS:0.#} s"
            : berth.Obstacle(need, stretches);
    }

    private static bool Suits(Window window, Tier? tier) => tier != Tier.Maximum || !window.IsEclipse;

    private static IEnumerable<(Window Window, Interval Left)> Windows(Berth berth, double readyS, double limitS) =>
        berth.Trajectory.Windows
            .Select(window => (window, Left: Berth.Inside(window.StartS, window.EndS, readyS)))
            .Where(w => w.Left.DurationS > 0 && w.Left.StartS <= limitS);
}
