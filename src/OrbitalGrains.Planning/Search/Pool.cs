using OrbitalGrains.Planning.Routing;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Scheduling;

namespace OrbitalGrains.Planning.Search;

/// <summary>A valid schedule, with the strategy that gives it.</summary>
internal sealed record Entry(Strategy Strategy, Schedule Schedule, Measures Measures)
{
    // Ends closer than this count as equal.
    private const double InstantS = 1e-3;

    private readonly Dictionary<int, int> _placeByStep = Schedule.Placements.ToDictionary(p => p.Step, p => p.Place);

    public int? PlaceOf(int step) => _placeByStep.TryGetValue(step, out var place) ? place : null;

    /// <summary>A higher tier comes before any gain in time.</summary>
    public bool Beats(Entry other) => Measures.TierSum != other.Measures.TierSum
        ? Measures.TierSum > other.Measures.TierSum
        : Measures.EndS < other.Measures.EndS - InstantS;
}

/// <summary>Runs the list scheduler for the search, keeps what comes of it, and counts the work against each stage's budget.</summary>
internal sealed class Pool(Problem problem, Network network, double limitS)
{
    private long _stageEndsAt;
    private long _firstRunWork;

    public Problem Problem { get; } = problem;

    public Network Network { get; } = network;

    public StepOrder Orders { get; } = new(problem);

    public double LimitS { get; } = limitS;

    public List<Entry> Valid { get; } = [];

    public Entry? Soonest { get; private set; }

    /// <summary>While there is no valid schedule: the attempt that got furthest.</summary>
    public Revision? LeastFailed { get; private set; }

    /// <summary>While there is no valid schedule: the latest attempt.</summary>
    public Revision? LastFailed { get; private set; }

    public bool HasChoiceOfSatellite => Network.Places.Length > 2;

    /// <summary>
    /// A run that keeps most places costs about a quarter of a fresh one; a job too large for even that gets one run only.
    /// </summary>
    public bool HasBudget => Problem.Meter.Spent + (_firstRunWork / 4) < _stageEndsAt;

    public Strategy Plain => new() { LimitS = LimitS, Order = Orders.Critical };

    public void BeginStage(double budget) => _stageEndsAt = Problem.Meter.Spent + (long)budget;

    /// <summary>Tries for a first schedule, or within the stage's budget for one that ends sooner than the soonest.</summary>
    public Entry? TryToBeat(Strategy strategy) => Soonest is null
        ? Run(strategy with { LimitS = LimitS, IsThorough = true, WorkEndsAt = long.MaxValue })
        : Try(strategy with { LimitS = Soonest.Measures.EndS, IsThorough = false });

    public Entry? Try(Strategy strategy) => HasBudget ? Run(strategy with { WorkEndsAt = _stageEndsAt }) : null;

    /// <summary>
    /// Satellites that might take all free steps by themselves, for fleets in which moving data costs more than it gains.
    /// </summary>
    public List<int> Hubs() => !HasChoiceOfSatellite ? [] :
    [
        .. (Soonest?.Schedule ?? LeastFailed!.Schedule).Placements.Where(placement => placement.Place != Place.Ground)
            .CountBy(placement => placement.Place).OrderByDescending(count => count.Value).Select(count => count.Key).Take(2),
    ];

    private Entry? Run(Strategy strategy)
    {
        var before = Problem.Meter.Spent;
        var draft = ListScheduler.Run(Problem, Network, strategy);
        _firstRunWork = _firstRunWork > 0 ? _firstRunWork : Problem.Meter.Spent - before;
        var schedule = draft.ToSchedule();
        if (draft.Failures.Count > 0)
        {
            LastFailed = new(schedule, draft.Failures);
            LeastFailed = LeastFailed?.Schedule.Placements.Count >= schedule.Placements.Count ? LeastFailed : LastFailed;
            return null;
        }

        var entry = new Entry(strategy, schedule, Measures.Of(draft, schedule));
        Valid.Add(entry);
        Soonest = Soonest is null || entry.Beats(Soonest) ? entry : Soonest;
        return entry;
    }
}
