using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Routing;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.StepRules;

namespace OrbitalGrains.Planning.Scheduling;

/// <summary>Says why a step has no place. The satellite on which it got furthest speaks for the rest.</summary>
internal static class Diagnosis
{
    private const int MostPlacesExamined = 16;

    public static string Unplaceable(Draft draft, Assignment assignment)
    {
        var (problem, task) = (draft.Problem, assignment.Task);
        var allowed = draft.Router.Network.Places.Where(place => problem.Allows(task.Index, place)).ToList();
        var (place, furthest) = allowed
            .OrderBy(place => Unfit(draft, task, place) is not null)
            .ThenByDescending(place => assignment.Inputs.Count(input => input.At(place) is not null))
            .ThenByDescending(place => LongestViewS(draft, task, place))
            .Take(MostPlacesExamined)
            .Select(place => (place, Outcome: Attempt(draft, assignment, place)))
            .MaxBy(attempt => attempt.Outcome.Stage);
        var others = allowed.Count > 1 ? $" (the best of {allowed.Count} places tried)" : "";
        return $"on {Name(problem, place)}{others}, {furthest.Reason}";
    }

    public static string Undeliverable(Draft draft, Cargo result) =>
        $"its output of {result.SizeMb:0.###} MB cannot reach the ground: {Obstacle(draft, result, Place.Ground)}";

    private static (int Stage, string Reason) Attempt(Draft draft, Assignment assignment, int place)
    {
        if (Unfit(draft, assignment.Task, place) is { } unfit)
        {
            return (0, unfit);
        }

        var mark = draft.Ledger.Journal.Mark;
        var outcome = AttemptBooking(draft, assignment, place);
        draft.Ledger.Journal.RollBackTo(mark);
        return outcome;
    }

    private static (int Stage, string Reason) AttemptBooking(Draft draft, Assignment assignment, int place)
    {
        var (task, limitS, readyS) = (assignment.Task, draft.Strategy.LimitS, assignment.AfterS);
        foreach (var input in assignment.Inputs)
        {
            if (draft.Router.Bring(input, place, limitS) is not { } copy)
            {
                var parent = draft.Problem.Graph.Steps[input.Step].Id;
                return (1, $"the {input.SizeMb:0.###} MB from step '{parent}' cannot be brought there: {Obstacle(draft, input, place)}");
            }

            readyS = Math.Max(readyS, copy.AvailableS);
        }

        if (draft.TryPlace(assignment, place, limitS) is not null)
        {
            return (3, Undeliverable(draft, draft.Outputs[task.Index]!));
        }

        return (2, place == Place.Ground
            ? $"it ends {readyS + task.WorkS(null) - limitS:0.#} s after {Limit(draft)}"
            : IStepRule.For(task.Step).Explain(draft.BerthOf(task, place), Math.Max(readyS, draft.Ledger[place].AvailableFromS), limitS)
                + $" (searched up to {Limit(draft)})");
    }

    private static string? Unfit(Draft draft, StepTask task, int place)
    {
        if (place == Place.Ground)
        {
            return null;
        }

        var booked = draft.Ledger[place];
        var idle = booked.IdleExtremes;
        return task.Misfit(booked.Bus) ?? (double.IsFinite(booked.AvailableFromS) ? null
            : Margins.Physical.AllowsCharge(idle.MinSoc)
                ? $"the temperature reaches {idle.MaxTemperatureC:0.#} °C without the step, over the limit of {Limits.MaxTemperatureC} °C"
                : $"the battery falls to {idle.MinSoc:0.#%} without the step, under the limit of {Limits.MinSoc:0%}");
    }

    private static string Obstacle(Draft draft, Cargo cargo, int place)
    {
        var (problem, limitS) = (draft.Problem, draft.Strategy.LimitS);
        if (place != Place.Ground
            && double.IsInfinity(draft.Ledger[place].StorageMb.EarliestFitS(0, double.PositiveInfinity, cargo.SizeMb)))
        {
            return $"it does not fit what is free of the {draft.Ledger[place].Bus.StorageMb:0.###} MB of storage";
        }

        // A binary search for the most that does get through tells by how much the links fall short.
        var (fitsMb, tooMuchMb) = (0.0, cargo.SizeMb);
        for (var halvings = 0; halvings < 8; halvings++)
        {
            var middleMb = (fitsMb + tooMuchMb) / 2;
            var part = new Cargo(cargo.Step, middleMb);
            part.Copies.AddRange(cargo.Copies);
            var mark = draft.Ledger.Journal.Mark;
            (fitsMb, tooMuchMb) = draft.Router.Bring(part, place, limitS) is null ? (fitsMb, middleMb) : (middleMb, tooMuchMb);
            draft.Ledger.Journal.RollBackTo(mark);
        }

        var source = $"from {Name(problem, cargo.Copies[0].Place)} between {cargo.Copies[0].AvailableS:0} s and {Limit(draft)}";
        return fitsMb > 0 ? $"ground passes, links, storage and batteries carry only about {fitsMb:0.###} MB {source}"
            : problem.StationIsAllowed.All(isAllowed => isAllowed) ? $"no ground pass or link carries it {source}"
            : $"no link, and no pass over the allowed_ground_stations, carries it {source}";
    }

    private static double LongestViewS(Draft draft, StepTask task, int place) => place == Place.Ground
        ? 0
        : task.InViewOfTarget(draft.Problem.Sky.TrajectoryOf(place), new(0, draft.Strategy.LimitS))
            .Select(view => view.DurationS).DefaultIfEmpty().Max();

    private static string Name(Problem problem, int place) =>
        place == Place.Ground ? "the ground" : $"satellite {problem.Theatre.IdOf(place)}";

    private static string Limit(Draft draft) => draft.Problem.Mission.Describe(draft.Strategy.LimitS);

    /// <summary>Names a limit on time, with the setting that would move it.</summary>
    public static string Describe(this Mission mission, double limitS) => limitS < mission.Theatre.HorizonS
        ? $"the deadline at {limitS:0} s, set by deadline_orbits {mission.Job.Policy.DeadlineOrbits:0.###}"
        : limitS > mission.DeadlineS ? $"the horizon's end at {limitS:0} s, past the deadline at {mission.DeadlineS:0} s"
        : $"the deadline at {limitS:0} s, where the horizon of prediction_hours ends";
}
