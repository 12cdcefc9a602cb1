using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Agent.Steps;

/// <summary>What is decided again when a step is due, from the real time and the real battery.</summary>
internal static class StartRules
{
    // A plan may fill a window to its end, and no real start is exact. Compressed time magnifies the difference.
    private const double OnTimeWallS = 0.5;

    /// <summary>Whether it can still end in time, and for a window step the highest tier that can.</summary>
    public static (bool Fits, Tier? Tier) Fit(StepWork work, double nowS, double speed)
    {
        if (work.MustEndByS is not { } endS || nowS - work.Segments[0].StartS <= OnTimeWallS * speed)
        {
            return (true, work.Tier);
        }

        if (Fits(work.Work))
        {
            return (true, work.Tier);
        }

        // A checkpoint belongs to the tier that made it.
        var lower = work.Tiers?.Where(tier => work.Checkpoint is null && tier.Key < work.Tier && Fits(tier.Value))
            .Max(tier => (Tier?)tier.Key);
        return (lower is not null, lower);

        bool Fits(Work size) => nowS + ((size.ComputeS - (work.Checkpoint?.ProgressS ?? 0)) / work.ComputeSpeed) <= endS;
    }

    /// <param name="othersWh">What the eclipse steps that run beside it may still draw.</param>
    /// <returns>Why the battery cannot afford the step; else null.</returns>
    public static string? EnergyShortfall(EclipseWork terms, double batteryPercent, double eclipseLeftS, double othersWh)
    {
        var (storedWh, slackWh) = (batteryPercent / 100 * terms.BatteryWh, Health.Tolerance * terms.BatteryWh);
        var neededWh = terms.BudgetWh + othersWh;
        var endWh = storedWh - neededWh - (terms.BaseLoadW * Math.Max(0, eclipseLeftS) / 3600);
        return neededWh > (terms.Share * storedWh) + slackWh
                ? $"steps would draw {neededWh:0.#} Wh, and the policy allows {terms.Share * storedWh:0.#} Wh"
            : endWh < (terms.MinBatterySoc * terms.BatteryWh) - slackWh
                ? $"the battery would fall to {endWh / terms.BatteryWh:0.#%}, under a min_battery_soc of {terms.MinBatterySoc:0.#%}"
            : null;
    }

    /// <summary>In eclipse nothing charges the battery, so what it has lost beyond the base load is what steps have drawn.</summary>
    /// <param name="othersWh">The budgets of the eclipse steps that run beside it.</param>
    /// <returns>Why a running eclipse step must stop; else null.</returns>
    public static string? EnergyBreach(EclipseWork terms, EnergyMark start, EnergyMark now, double othersWh)
    {
        var drawnWh = ((start.BatteryPercent - now.BatteryPercent) / 100 * terms.BatteryWh)
            - (terms.BaseLoadW * (now.AtS - start.AtS) / 3600);
        return now.BatteryPercent / 100 <= terms.MinBatterySoc
            ? $"the battery has reached its min_battery_soc of {terms.MinBatterySoc:0.#%}"
            : drawnWh > terms.BudgetWh + othersWh + (Health.Tolerance * terms.BatteryWh)
                ? $"it has drawn {drawnWh:0.#} Wh, and its budget is {terms.BudgetWh:0.#} Wh"
            : null;
    }
}
