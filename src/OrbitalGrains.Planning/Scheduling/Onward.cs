using OrbitalGrains.Planning.Routing;

namespace OrbitalGrains.Planning.Scheduling;

/// <summary>A place that a step's output, or what is later made of it, has to get to.</summary>
/// <param name="AfterS">The work that comes between the step's end and that journey; 0 for its own output.</param>
/// <param name="SizeMb">What makes the journey; null for its own output.</param>
internal readonly record struct Onward(int Place, double AfterS = 0, double? SizeMb = null)
{
    private const int MostPlaces = 2;
    private const int MostStepsAhead = 12;

    /// <summary>Where the step's output is expected to be needed, as far as the strategy looks.</summary>
    public static Onward[] Of(Draft draft, int step)
    {
        var (problem, foresight) = (draft.Problem, draft.Strategy.Foresight);
        if (foresight == Foresight.None)
        {
            return [];
        }

        var places = problem.Graph.IsResult(step)
            ? [Schedules.Place.Ground]
            : problem.Graph.Children[step].Where(problem.IsOpen).Select(ExpectedPlaceOf).OfType<int>();
        Onward[] next = [.. places.Where(draft.Router.Network.Has).Distinct().Take(MostPlaces).Select(place => new Onward(place))];
        return next.Length == 0 && foresight == Foresight.ToTheEnd && Beyond(draft, step) is { } further ? [further] : next;

        int? ExpectedPlaceOf(int consumer) => problem.OnlyPlaceFor(consumer) ?? (foresight < Foresight.Gathering ? null
            : draft.Strategy.PreferredPlace?.Invoke(consumer)
            ?? problem.Graph.Parents[consumer].Select(parent => draft.Outputs[parent]).OfType<Cargo>()
                .Where(cargo => cargo.Copies.Count > 0 && problem.Allows(consumer, cargo.Copies[0].Place))
                .MaxBy(cargo => cargo.SizeMb)?.Copies[0].Place);
    }

    /// <summary>Follows the first consumers, as if they all stayed on one satellite, to the first place that is fixed.</summary>
    private static Onward? Beyond(Draft draft, int step)
    {
        var (problem, afterS) = (draft.Problem, 0.0);
        for (var ahead = 0; ahead < MostStepsAhead && problem.OutputMb(step) > 0; ahead++)
        {
            if (problem.Graph.Children[step] is not [var consumer, ..])
            {
                return problem.Graph.IsResult(step) ? new(Schedules.Place.Ground, afterS, problem.OutputMb(step)) : null;
            }

            if (problem.OnlyPlaceFor(consumer) is { } place)
            {
                return draft.Router.Network.Has(place) ? new(place, afterS, problem.OutputMb(step)) : null;
            }

            (step, afterS) = (consumer, afterS + problem.Tasks[consumer].WorkS(problem.Tasks[consumer].Tiers[0]));
        }

        return null;
    }
}
