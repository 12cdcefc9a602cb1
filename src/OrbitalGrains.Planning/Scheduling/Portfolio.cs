using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Routing;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Scheduling;

/// <summary>Runs the list scheduler under several strategies, and keeps the schedule that serves the objective best.</summary>
internal sealed class Portfolio(Problem problem, Network network, double limitS)
{
    // Work after which a stage starts no further strategy, once there is a schedule. A replan holds up a run, so it gets less.
    private const long FirstPlanBudget = 6_000_000;
    private const long ReplanBudget = 600_000;

    private const double BalancedSlack = 0.10;

    // A later schedule must be this much better by its objective's measure, or rounding noise would buy delays.
    private const double LeastGain = 1.005;

    private const double OverridingPenaltyS = 1e6;

    private readonly StepOrder _order = new(problem);
    private readonly List<Entry> _valid = [];
    private readonly bool _hasChoiceOfSatellite = network.Places.Length > 2;
    private Revision? _leastFailed;
    private long _stageBeganAt = problem.Meter.Spent;

    private double NowS => problem.Situation.NowS;

    private bool MayGoOn => _valid.Count == 0 || problem.Meter.Spent - _stageBeganAt < (problem.Situation.IsUnderWay ? ReplanBudget : FirstPlanBudget);

    public Revision Search(Objective objective)
    {
        if (Soonest() is not { } soonest)
        {
            return _leastFailed!;
        }

        _stageBeganAt = problem.Meter.Spent;
        var chosen = objective switch
        {
            Objective.MinEnergy => LeastEnergy(soonest),
            Objective.MaxReliability => MostReliable(soonest, limitS),
            Objective.Balanced => MostReliable(soonest, Math.Min(limitS, NowS + ((1 + BalancedSlack) * (soonest.Measures.EndS - NowS)))),
            _ => soonest,
        };
        return new(chosen.Schedule, []);
    }

    private Entry? Soonest()
    {
        var plain = new Strategy { LimitS = limitS };
        if (problem.Situation.Planned.Count > 0)
        {
            TryToBeat(plain with { PreferredPlace = step => problem.Situation.Planned.TryGetValue(step, out var place) ? place : null });
        }

        TryToBeat(plain);
        if (_hasChoiceOfSatellite)
        {
            TryToBeat(plain with { Foresight = Foresight.Gathering });
            foreach (var hub in Hubs())
            {
                TryToBeat(plain with { PreferredPlace = _ => hub });
            }

            TryToBeat(plain with { Foresight = Foresight.None });
        }

        TryToBeat(plain with { IsDepthFirst = true, Foresight = Foresight.Gathering });
        if (_valid.Count == 0)
        {
            TryToBeat(plain with { IsDepthFirst = true, HopPenaltyS = OverridingPenaltyS });
        }

        if (_hasChoiceOfSatellite && Best() is { Measures.Hops: > 0 } whole)
        {
            // Splitting multiplies the hops, so only transfers that take a real share of the plan are split.
            var split = whole.Strategy with { SplitAboveS = 0.02 * (whole.Measures.EndS - NowS) };
            TryToBeat(split with { PreferredPlace = whole.PlaceOf });
            TryToBeat(split);
        }

        return Best();

        Entry? Best() => _valid.Aggregate((Entry?)null, (best, next) =>
            best is null || (-next.Measures.TierSum, next.Measures.EndS + 1e-3).CompareTo((-best.Measures.TierSum, best.Measures.EndS)) < 0 ? next : best);

        void TryToBeat(Strategy strategy) => Try(strategy with { LimitS = Best()?.Measures.EndS ?? limitS, IsThorough = _valid.Count == 0 });
    }

    private Entry LeastEnergy(Entry soonest)
    {
        var thrifty = new Strategy { LimitS = limitS, EnergyPenaltySPerWh = OverridingPenaltyS * 1e3 };
        Try(thrifty with { HopPenaltyS = OverridingPenaltyS, Foresight = Foresight.Gathering });
        Try(thrifty);
        foreach (var hub in Hubs())
        {
            Try(thrifty with { HopPenaltyS = OverridingPenaltyS, PreferredPlace = _ => hub });
        }

        return BestBy(measures => 1 / (measures.EnergyWh + 1e-9), soonest, limitS);
    }

    private Entry MostReliable(Entry soonest, double endByS)
    {
        var whole = soonest.Strategy with { LimitS = endByS, IsThorough = false, SplitAboveS = double.PositiveInfinity };
        if (soonest.Measures.Hops > 0)
        {
            Try(whole with { HopPenaltyS = OverridingPenaltyS, Foresight = Foresight.Gathering, PreferredPlace = null });
            Try(whole with { HopPenaltyS = (endByS - NowS) * BalancedSlack / soonest.Measures.Hops });
        }

        Widen((reached, idle, share) => reached with { MaxTemperatureC = double.Lerp(reached.MaxTemperatureC, idle.MaxTemperatureC, share) });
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
                    Try(best.Strategy with { LimitS = endByS, IsThorough = false, Limits = limits });
                }
            }
        }
    }

    private Entry BestBy(Func<Measures, double> merit, Entry soonest, double endByS) => _valid
        .Where(entry => entry.Measures.EndS <= endByS && entry.Measures.TierSum >= soonest.Measures.TierSum)
        .OrderBy(entry => entry.Measures.EndS)
        .Aggregate(soonest, (best, next) => merit(next.Measures) > LeastGain * merit(best.Measures) ? next : best);

    /// <summary>Satellites that might take all free steps by themselves, for fleets in which moving data costs more than it gains.</summary>
    private List<int> Hubs() => !_hasChoiceOfSatellite ? [] :
    [
        .. (_valid.MinBy(entry => entry.Measures.EndS)?.Schedule ?? _leastFailed!.Schedule).Placements
            .Where(placement => placement.Place != Place.Ground)
            .CountBy(placement => placement.Place).OrderByDescending(count => count.Value).Select(count => count.Key).Take(2),
    ];

    private void Try(Strategy strategy)
    {
        if (!MayGoOn)
        {
            return;
        }

        var draft = ListScheduler.Run(problem, network, _order, strategy);
        var schedule = draft.ToSchedule();
        if (draft.Failures.Count == 0)
        {
            _valid.Add(new(strategy, schedule, Measures.Of(draft, schedule)));
        }
        else if (_valid.Count == 0 && (_leastFailed is null || schedule.Placements.Count > _leastFailed.Schedule.Placements.Count))
        {
            _leastFailed = new(schedule, draft.Failures);
        }
    }

    private sealed record Entry(Strategy Strategy, Schedule Schedule, Measures Measures)
    {
        private readonly Dictionary<int, int> _placeByStep = Schedule.Placements.ToDictionary(placement => placement.Step, placement => placement.Place);

        public int? PlaceOf(int step) => _placeByStep[step];
    }
}
