using System.Text;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.LowerBounds;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Scheduling;
using OrbitalGrains.Planning.Search;
using OrbitalGrains.Planning.Verification;

namespace OrbitalGrains.Planning;

/// <summary>
/// Plans a job on one satellite or a fleet. The same input gives the same plan, and every plan is verified.
/// It works on the calling thread, and any number of threads may call it at once.
/// </summary>
public static class Planner
{
    private const int WiderSetScale = 4;

    /// <summary>Plans a request, written as for the service's <c>POST /v1/plan</c>.</summary>
    /// <param name="request">JSON that names a fleet and a job. It may have comments and trailing commas.</param>
    /// <param name="options">Orbital elements and the present time, where the request needs them.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="RequestException">The request is not JSON, or has faults.</exception>
    /// <exception cref="PlanningException">No plan was found that keeps the limits.</exception>
    /// <exception cref="ArgumentException">An element set of the options is out of range, or has no catalogue number.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static VerifiedPlan Plan(string request, PlanOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        return Plan(Encoding.UTF8.GetBytes(request), options, cancellationToken);
    }

    /// <summary>Plans the bytes of a request file, in UTF-8, UTF-16 or UTF-32.</summary>
    /// <inheritdoc cref="Plan(string, PlanOptions?, CancellationToken)"/>
    public static VerifiedPlan Plan(
        ReadOnlySpan<byte> request, PlanOptions? options = null, CancellationToken cancellationToken = default) =>
        OfflinePlanning.Plan(request, options ?? new(), cancellationToken);

    /// <exception cref="PlanningException">No plan was found.</exception>
    internal static Schedule Plan(Mission mission, Sky sky, CancellationToken cancellation) =>
        Plan(mission, sky, Situation.Empty, cancellation);

    /// <summary>A first plan for a live fleet, around what is known of its satellites and booked on them.</summary>
    /// <exception cref="PlanningException">No plan was found.</exception>
    internal static Schedule Plan(Mission mission, Sky sky, Situation situation, CancellationToken cancellation)
    {
        var problem = new Problem(mission, sky, situation, cancellation);
        var bound = new LowerBound(problem);
        var (schedule, failures) = Search(problem, bound, mission.Job.Policy.Objective, mission.DeadlineS);
        if (failures.Count > 0 && mission.DeadlineS < mission.Theatre.HorizonS)
        {
            // Planning again without the deadline tells a job that is merely late from one that another limit stops.
            (schedule, failures) = Search(problem, bound, Objective.MinLatency, mission.Theatre.HorizonS);
        }

        if (failures is [var failure, ..])
        {
            throw new PlanningException($"Step '{mission.Job.Steps[failure.Step].Id}' cannot be planned: {failure.Reason}.");
        }

        if (schedule.EndS > mission.DeadlineS)
        {
            throw new PlanningException(Lateness(mission, schedule));
        }

        return Verified(problem, schedule with { LowerBoundS = bound.For(schedule) });
    }

    /// <summary>Plans what is left of a run. Steps that cannot be placed are reported and do not stop the others.</summary>
    internal static Revision Replan(Mission mission, Sky sky, Situation situation, CancellationToken cancellation)
    {
        var problem = new Problem(mission, sky, situation, cancellation);
        var revision = Search(problem, new LowerBound(problem), mission.Job.Policy.Objective, mission.DeadlineS);
        return revision.Failures.Count > 0 ? revision : revision with { Schedule = Verified(problem, revision.Schedule) };
    }

    private static Revision Search(Problem problem, LowerBound bound, Objective objective, double limitS)
    {
        using var span = Tracing.Phase("search");
        if (problem.OpenTasks.Where(task => !problem.HasAnyPlaceFor(task.Index)).ToList() is { Count: > 0 } stranded)
        {
            return new(new([], []), stranded.ConvertAll(task => new StepFailure(task.Index, NoPlaceFor(task.Step, problem.Situation))));
        }

        var revision = SearchAt(scale: 1);
        return revision.Failures.Count > 0 && problem.Theatre.Satellites.Count > WorkingSet.WholeFleetSize
            ? SearchAt(WiderSetScale)
            : revision;

        Revision SearchAt(int scale) => new Portfolio(new(problem, WorkingSet.For(problem, scale), limitS), bound).Search(objective);
    }

    private static string NoPlaceFor(Step step, Situation situation) => step.Handler is { } handler && situation.Handlers.Count > 0
        ? $"there is no eligible satellite or ground agent that has its handler '{handler}'"
        : "there is no eligible satellite to run it";

    private static string Lateness(Mission mission, Schedule late)
    {
        var endS = late.EndS;
        var last = late.Transfers.FirstOrDefault(t => t.EndS == endS)?.Step ?? late.Placements.MaxBy(p => p.EndS)!.Step;
        return $"The soonest plan found ends with step '{mission.Job.Steps[last].Id}' at {endS:0} s, {endS - mission.DeadlineS:0.#} s "
            + $"after {mission.Describe(mission.DeadlineS)}. Raise deadline_orbits to "
            + $"{Math.Ceiling(10 * endS / mission.DeadlinePeriodS) / 10:0.#} or more, or ask for less.";
    }

    private static Schedule Verified(Problem problem, Schedule schedule)
    {
        using var span = Tracing.Phase("verify");
        return PlanVerifier.Faults(problem.Mission, problem.Sky, problem.Situation, schedule) is { Count: > 0 } faults
            ? throw new InvalidOperationException($"The planner made an invalid plan, which is a bug: {string.Join(" ", faults.Take(3))}")
            : schedule;
    }
}
