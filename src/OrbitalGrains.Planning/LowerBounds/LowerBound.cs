using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Scheduling;

namespace OrbitalGrains.Planning.LowerBounds;

/// <summary>
/// A time that no valid plan with the same tiers can beat. One bound follows the DAG's paths with every satellite to itself; the others
/// ask how long a group of steps must take on the processors, batteries and radiators that it can use.
/// </summary>
internal sealed class LowerBound(Problem problem)
{
    // The search asks, and then the plan. Their tiers seldom differ.
    private (Tier?[] Tiers, double BoundS)? _latest;

    public double For(Schedule schedule)
    {
        var tiers = new Tier?[problem.Tasks.Length];
        foreach (var placement in schedule.Placements)
        {
            tiers[placement.Step] = placement.Tier;
        }

        if (_latest?.Tiers.SequenceEqual(tiers) != true)
        {
            _latest = (tiers, At(tiers));
        }

        return _latest!.Value.BoundS;
    }

    private double At(Tier?[] tiers)
    {
        var (graph, theatre) = (problem.Graph, problem.Theatre);
        var paths = new PathBound(problem, tiers);
        var onboard = Enumerable.Range(0, tiers.Length).Where(step => graph.Steps[step].Location == StepLocation.Onboard).ToList();
        int[] computers = [.. Enumerable.Range(0, theatre.Satellites.Count).Where(satellite => !theatre.Satellites[satellite].IsRelay)];
        var groups = onboard.GroupBy(problem.OnlyPlaceFor).Where(pinned => pinned.Key is not null)
            .Select(pinned => (Steps: pinned.ToList(), Satellites: new[] { pinned.Key!.Value }))
            .Append((Steps: onboard, Satellites: computers));
        var boundS = groups.Where(group => group.Steps.Count > 0).Select(group => GroupS(group.Steps, group.Satellites))
            .Append(paths.EndS).Max();
        return boundS * (1 - 1e-9);

        double GroupS(List<int> steps, int[] satellites)
        {
            var work = steps.ConvertAll(step => (Step: graph.Steps[step], graph.Steps[step].WorkAt(tiers[step]).ComputeS));
            var busyS = work.Sum(w => w.ComputeS * w.Step.Requires.Compute) / satellites.Sum(theatre.ComputeSpeedOf);
            var doneS = Math.Max(steps.Min(paths.EarliestStartS) + busyS, BusBound.EarliestS(problem.Sky, satellites, work));
            return doneS + steps.Min(paths.LeastTailS);
        }
    }
}
