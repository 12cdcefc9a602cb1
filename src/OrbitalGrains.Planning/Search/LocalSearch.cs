using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Scheduling;

namespace OrbitalGrains.Planning.Search;

/// <summary>
/// Shortens the soonest schedule by moves on its critical path. Each move changes one decision, keeps the places of the steps that it does
/// not touch, and lets the list scheduler decide the rest again.
/// </summary>
internal sealed class LocalSearch(Pool pool, double boundS)
{
    // The seed is fixed, so the search repeats.
    private readonly Random _draw = new(1);

    /// <param name="patience">It stops after this many moves in a row, for each step of the job, that gain nothing.</param>
    public void Improve(int patience)
    {
        var current = pool.Soonest!;
        var path = CriticalPath(current);
        var mostIdleMoves = patience * (pool.HasChoiceOfSatellite ? 5 + pool.Problem.Tasks.Length : pool.Problem.Tasks.Length / 3);
        for (var idleMoves = 0; idleMoves < mostIdleMoves && pool.HasBudget && current.Measures.EndS > boundS * 1.002; idleMoves++)
        {
            // Several paths may end together, so a move that only ends other steps sooner is progress too.
            var moved = pool.Try(Move(current, path) with { LimitS = current.Measures.EndS + 1e-6, IsThorough = false });
            if (moved is not null && !current.Beats(moved) && (moved.Beats(current) || Lateness(moved) < Lateness(current) * 0.9999))
            {
                idleMoves = moved.Measures.EndS < 0.999 * current.Measures.EndS ? 0 : idleMoves;
                (current, path) = (moved, CriticalPath(moved));
            }
        }
    }

    // Squared, so that the steps which end last count most.
    private static double Lateness(Entry entry) =>
        entry.Schedule.Placements.Sum(placement => placement.EndS * placement.EndS)
            + entry.Schedule.Transfers.Where(t => t.To == Place.Ground).Sum(t => t.EndS * t.EndS);

    private List<Placement> CriticalPath(Entry entry) => new Waits(pool.Problem.Graph, entry.Schedule).CriticalPath();

    private Strategy Move(Entry current, List<Placement> path)
    {
        var (graph, at) = (pool.Problem.Graph, _draw.Next(path.Count));
        var (step, place) = (path[at].Step, path[at].Place);
        var following = graph.WithDescendants(step);
        var kept = current.Strategy with { Prefers = null, Foresight = (Foresight)_draw.Next(1, 4) };
        Func<int, int?> KeepingAllBut(Func<int, bool> isFreed) => other => isFreed(other) ? null : current.PlaceOf(other);

        switch (pool.HasChoiceOfSatellite && pool.Problem.OnlyPlaceFor(step) is null ? _draw.Next(7) : 0)
        {
            // Sooner in the order.
            case 0:
                var position = _draw.Next(Array.IndexOf(kept.Order, step) + 1);
                var order = pool.Orders.Hurried(kept.Order, graph.WithAncestors(step), notBefore: position);
                return kept with { Order = order, PreferredPlace = KeepingAllBut(following.Contains) };

            // Anywhere else, alone or with all that follows from it.
            case 1 or 2:
                var isAlone = _draw.Next(2) == 0;
                return kept with
                {
                    PreferredPlace = KeepingAllBut(other => isAlone ? other == step : following.Contains(other)),
                    Prefers = (other, there) => other != step || there != place,
                };

            // To the place of a step before or after it on the path, with those between.
            case 3 or 4:
                var to = _draw.Next(Math.Max(0, at - 3), Math.Min(path.Count, at + 4));
                var between = path[Math.Min(at, to)..(Math.Max(at, to) + 1)].Select(placement => placement.Step).ToHashSet();
                var rest = KeepingAllBut(other => to < at && following.Contains(other));
                return kept with { PreferredPlace = other => between.Contains(other) ? path[to].Place : rest(other) };

            // Its satellite is cleared of all steps.
            case 5:
                return kept with
                {
                    PreferredPlace = KeepingAllBut(other => current.PlaceOf(other) == place),
                    Prefers = (_, there) => there != place,
                };

            // What feeds it is decided again, on the satellites already in use.
            default:
                var feeding = graph.WithAncestors(step);
                var used = current.Schedule.Placements.Select(placement => placement.Place).ToHashSet();
                return kept with
                {
                    PreferredPlace = KeepingAllBut(other => other != step && feeding.Contains(other)),
                    Prefers = (_, there) => used.Contains(there),
                    Foresight = Foresight.Gathering,
                };
        }
    }
}
