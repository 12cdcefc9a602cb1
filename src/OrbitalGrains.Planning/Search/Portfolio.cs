using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.LowerBounds;
using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Scheduling;

namespace OrbitalGrains.Planning.Search;

/// <summary>Searches in stages for the soonest schedule, and from there for the one that serves the objective best.</summary>
internal sealed class Portfolio(Pool pool, LowerBound bound)
{
    // The counted work of a first plan at normal effort, about a third of a second. A replan holds up a run, so it gets far less.
    private const double FirstPlanBudget = 6_000_000;
    private const double ReplanBudget = 400_000;

    private const double BalancedSlack = 0.10;

    // A later schedule must be this much better by its objective's measure, or rounding noise would buy delays.
    private const double LeastGain = 1.005;

    private const double OverridingPenaltyS = 1e6;

    private double NowS => pool.Problem.Situation.NowS;

    private int EffortFactor => pool.Problem.Mission.Effort switch { Effort.Low => 0, Effort.High => 8, Effort.Max => 40, _ => 1 };

    private double Budget => pool.Problem.Situation.IsUnderWay || EffortFactor == 0 ? ReplanBudget : FirstPlanBudget * EffortFactor;

    public Revision Search(Objective objective)
    {
        pool.BeginStage(0.5 * Budget);
        Openings.TryAll(pool);
        if (pool.Soonest is null)
        {
            return pool.LeastFailed!;
        }

        Shorten();
        pool.BeginStage(0.5 * Budget);
        var soonest = pool.Soonest;
        var chosen = objective switch
        {
            Objective.MinEnergy => LeastEnergy(soonest),
            Objective.MaxReliability => MostReliable(soonest, pool.LimitS),
            Objective.Balanced =>
                MostReliable(soonest, Math.Min(pool.LimitS, NowS + ((1 + BalancedSlack) * (soonest.Measures.EndS - NowS)))),
            _ => soonest,
        };
        return new(chosen.Schedule, []);
    }

    private void Shorten()
    {
        if (!pool.Problem.Situation.IsUnderWay && EffortFactor > 0)
        {
            pool.BeginStage(0.4 * Budget);
            new LocalSearch(pool, bound.For(pool.Soonest!.Schedule)).Improve(patience: 2 * EffortFactor);
        }

        // Splitting multiplies the hops and the work, so it comes last, and only for transfers that take a real share of the plan.
        if (pool is { HasChoiceOfSatellite: true, Soonest: { Measures.Hops: > 0 } whole })
        {
            pool.BeginStage(0.1 * Budget);
            var splitAboveS = 0.01 * (whole.Measures.EndS - NowS);
            pool.TryToBeat(whole.Strategy with { SplitAboveS = splitAboveS, PreferredPlace = whole.PlaceOf });
            pool.TryToBeat(pool.Plain with { SplitAboveS = splitAboveS });
        }
    }

    private Entry LeastEnergy(Entry soonest)
    {
        var thrifty = pool.Plain with { EnergyPenaltySPerWh = OverridingPenaltyS * 1e3 };
        pool.Try(thrifty with { HopPenaltyS = OverridingPenaltyS, Foresight = Foresight.Gathering });
        pool.Try(thrifty);
        foreach (var hub in pool.Hubs())
        {
            pool.Try(thrifty with { HopPenaltyS = OverridingPenaltyS, PreferredPlace = _ => hub });
        }

        return BestBy(measures => 1 / (measures.EnergyWh + 1e-9), soonest, pool.LimitS);
    }

    private Entry MostReliable(Entry soonest, double endByS)
    {
        var whole = soonest.Strategy with { LimitS = endByS, IsThorough = false, SplitAboveS = double.PositiveInfinity };
        if (soonest.Measures.Hops > 0)
        {
            pool.Try(
                whole with { HopPenaltyS = OverridingPenaltyS, Foresight = Foresight.Gathering, PreferredPlace = null, Prefers = null });
            pool.Try(whole with { HopPenaltyS = (endByS - NowS) * BalancedSlack / soonest.Measures.Hops });
        }

        Widen((reached, idle, share) =>
            reached with { MaxTemperatureC = double.Lerp(reached.MaxTemperatureC, idle.MaxTemperatureC, share) });
        Widen((reached, idle, share) => reached with { MinSoc = double.Lerp(reached.MinSoc, idle.MinSoc, share) });
        return Best();

        Entry Best() => BestBy(measures => measures.Reliability, soonest, endByS);

        // Narrows a limit toward what the satellites reach when idle, boldly at first, until that gives a better schedule.
        void Widen(Func<Margins, Margins, double, Margins> narrowed)
        {
            var best = Best();
            foreach (var share in (double[])[0.8, 0.5, 0.2])
            {
                var limits = narrowed(best.Measures.Extremes, best.Measures.IdleExtremes, share);
                if (Best() == best && (best.Measures with { Extremes = limits }).Reliability > LeastGain * best.Measures.Reliability)
                {
                    pool.Try(best.Strategy with { LimitS = endByS, IsThorough = false, Limits = limits });
                }
            }
        }
    }

    private Entry BestBy(Func<Measures, double> merit, Entry soonest, double endByS) => pool.Valid
        .Where(entry => entry.Measures.EndS <= endByS && entry.Measures.TierSum >= soonest.Measures.TierSum)
        .OrderBy(entry => entry.Measures.EndS)
        .Aggregate(soonest, (best, next) => merit(next.Measures) > LeastGain * merit(best.Measures) ? next : best);
}
