using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.LowerBounds;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Scheduling;
using OrbitalGrains.Planning.Tests.Scheduling;

namespace OrbitalGrains.Planning.Tests.Search;

/// <summary>
/// Holds the planner against every order of the steps and every choice of places, each with its earliest routes and gaps.
/// </summary>
public sealed class ExhaustiveTests
{
    [Fact]
    public async Task On_small_jobs_the_planner_all_but_matches_exhaustive_search_and_no_schedule_beats_the_bound()
    {
        List<double> ratios = [];
        await Seeds.ForEachAsync(120, seed =>
        {
            var drawn = PlanRequest.Read(RandomRequests.Draw(seed, mostSatellites: 3, mostSteps: 4), default).Resolve(_ => null).Mission;
            var mission = drawn with { Job = drawn.Job with { Policy = drawn.Job.Policy with { Objective = Objective.MinLatency } } };
            var problem = new Problem(mission, new Sky(mission.Theatre), Situation.Empty, TestContext.Current.CancellationToken);
            if (AllSchedules(problem).ToList() is { Count: > 0 } all)
            {
                // A refusal throws, and so fails the test: a plan exists.
                var planned = Planned.Of(mission).Schedule;
                var bound = new LowerBound(problem);
                Assert.All(all.GroupBy(Tiers), same => Assert.True(bound.For(same.First()) <= same.Min(schedule => schedule.EndS)));
                var bestS = all.Where(schedule => Tiers(schedule) == Tiers(planned)).Append(planned).Min(schedule => schedule.EndS);
                ratios.Add((planned.EndS + 1) / (bestS + 1));
            }

            return Task.CompletedTask;
        });

        var matched = ratios.Count(ratio => ratio <= 1.001);
        var figures = $"{matched} of {ratios.Count} match; mean {ratios.Average():0.0000}; worst {ratios.Max():0.000}";
        TestContext.Current.TestOutputHelper!.WriteLine(figures);
        Assert.True(matched >= 0.95 * ratios.Count && ratios.Average() <= 1.01, figures);
    }

    private static string Tiers(Schedule schedule) =>
        string.Join(',', schedule.Placements.OrderBy(placement => placement.Step).Select(placement => placement.Tier));

    private static IEnumerable<Schedule> AllSchedules(Problem problem)
    {
        var network = WorkingSet.For(problem, 1);
        var choices = Enumerable.Range(0, problem.Tasks.Length).Aggregate(
            (IEnumerable<int[]>)[[]],
            (sofar, step) => sofar.SelectMany(
                places => network.Places.Where(place => problem.Allows(step, place)), (places, place) => (int[])[.. places, place]));
        return
            from order in Orders(problem.Graph, [])
            from places in choices
            let draft = ListScheduler.Run(
                problem, network, new() { LimitS = problem.Mission.DeadlineS, Order = order, PreferredPlace = step => places[step] })
            where draft.Failures.Count == 0
            select draft.ToSchedule();
    }

    private static IEnumerable<int[]> Orders(JobGraph graph, int[] begun) => begun.Length == graph.Steps.Count ? [begun]
        : Enumerable.Range(0, graph.Steps.Count).Except(begun).Where(step => graph.Parents[step].All(begun.Contains))
        .SelectMany(step => Orders(graph, [.. begun, step]));
}
