using OrbitalGrains.Planning.Routing;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Scheduling;

namespace OrbitalGrains.Planning.Search;

/// <summary>Fresh starts of the list scheduler, each of which suits another kind of job or fleet.</summary>
internal static class Openings
{
    private const int MostTeams = 12;
    private const int MostRepairs = 24;

    public static void TryAll(Pool pool)
    {
        var (plain, situation) = (pool.Plain, pool.Problem.Situation);
        if (situation.Planned.Count > 0)
        {
            pool.TryToBeat(plain with { PreferredPlace = step => situation.Planned.TryGetValue(step, out var place) ? place : null });
        }

        pool.TryToBeat(plain);
        if (pool.Orders.Fussiest() is { } fussiest)
        {
            pool.TryToBeat(plain with { Order = fussiest });
        }

        if (pool.HasChoiceOfSatellite)
        {
            pool.TryToBeat(plain with { Foresight = Foresight.Gathering });
            pool.TryToBeat(plain with { Foresight = Foresight.None });
            pool.TryToBeat(plain with { Foresight = Foresight.ToTheEnd });
            pool.Hubs().ForEach(hub => pool.TryToBeat(plain with { PreferredPlace = _ => hub }));
        }

        var thrifty = plain with { Order = pool.Orders.DepthFirst(), Foresight = Foresight.Gathering, SendsEarly = true };
        pool.TryToBeat(thrifty);
        if (pool.Soonest is null)
        {
            Repair(pool, thrifty);
        }

        foreach (var team in Teams(pool).Take(MostTeams).TakeWhile(_ => pool.HasBudget))
        {
            pool.TryToBeat(plain with { Prefers = (_, place) => place == Place.Ground || team.Contains(place) });
        }
    }

    /// <summary>
    /// Learns from failure. The step that found no place goes first next time, with all that it needs; if it fails again, those keep off
    /// the places that led to the dead end.
    /// </summary>
    private static void Repair(Pool pool, Strategy strategy)
    {
        HashSet<int> hurried = [];
        HashSet<(int Step, int Place)> deadEnds = [];
        for (var round = 0; round < MostRepairs && pool is { Soonest: null, HasBudget: true }; round++)
        {
            var (schedule, failures) = pool.LastFailed!;
            var lineage = pool.Problem.Graph.WithAncestors(failures[0].Step);
            var deadEndsBefore = deadEnds.Count;
            if (hurried.Add(failures[0].Step))
            {
                strategy = strategy with { Order = pool.Orders.Hurried(strategy.Order, lineage) };
            }
            else
            {
                var taken = schedule.Placements.Where(
                    placement => lineage.Contains(placement.Step) && pool.Problem.OnlyPlaceFor(placement.Step) is null);
                deadEnds.UnionWith(taken.Select(placement => (placement.Step, placement.Place)));
                if (deadEnds.Count == deadEndsBefore)
                {
                    return;
                }
            }

            var avoided = deadEnds.ToHashSet();
            pool.TryToBeat(strategy with { Prefers = (step, place) => !avoided.Contains((step, place)) });
        }
    }

    /// <summary>
    /// Groups of satellites among which a typical output can be passed around now. Steps that stray from one may never meet again.
    /// </summary>
    private static IEnumerable<HashSet<int>> Teams(Pool pool)
    {
        var (problem, nowS) = (pool.Problem, pool.Problem.Situation.NowS);
        var sizesMb = problem.OpenTasks.Select(task => problem.OutputMb(task.Index)).Where(sizeMb => sizeMb > 0).Order().ToList();
        if (sizesMb.Count == 0 || !pool.HasChoiceOfSatellite)
        {
            return [];
        }

        // Without stations, so that a team is held together by its own links.
        var network = new Network(problem.Sky, pool.Network.Places.Skip(1), new bool[problem.StationIsAllowed.Length]);
        var router = new Draft(problem, network, pool.Plain).Router;
        var typicalMb = sizesMb[sizesMb.Count / 2];
        var limitS = Math.Min(pool.LimitS, nowS + 1 + (6 * Problem.TypicalSendS(typicalMb)));
        List<HashSet<int>> teams = [];
        foreach (var anchor in network.Places.Skip(1).Where(satellite => !teams.Exists(team => team.Contains(satellite))))
        {
            var search = new RouteSearch(router, [new Copy(anchor, nowS, 0)], router.ParcelOf(typicalMb), limitS, null);
            teams.Add([]);
            while (search.ReachNext(limitS) is { } member)
            {
                teams[^1].Add(member);
            }
        }

        return teams.Count > 1 ? teams.OrderByDescending(team => team.Count) : [];
    }
}
