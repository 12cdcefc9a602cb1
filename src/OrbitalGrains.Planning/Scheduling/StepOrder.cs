using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Planning.Scheduling;

/// <summary>The orders in which the list scheduler takes steps. In each, parents go first, and so does a higher eclipse priority.</summary>
internal sealed class StepOrder
{
    private readonly Problem _problem;
    private readonly double[] _priority;
    private readonly double[] _remainingS;

    public StepOrder(Problem problem)
    {
        var graph = problem.Graph;
        _problem = problem;
        _priority = new double[graph.Steps.Count];
        _remainingS = new double[graph.Steps.Count];
        var lowest = graph.Steps.Min(step => step.Eclipse?.Priority) ?? 0;
        foreach (var step in Enumerable.Reverse(graph.TopologicalOrder))
        {
            var (task, children) = (problem.Tasks[step], graph.Children[step]);

            // What an urgent step needs is as urgent, or a lesser step would be placed first and take its eclipse.
            _priority[step] = children.Select(child => _priority[child]).Append(task.Step.Eclipse?.Priority ?? lowest).Max();
            _remainingS[step] = task.WorkS(task.Tiers[0]) + Problem.TypicalSendS(problem.OutputMb(step))
                + children.Select(child => _remainingS[child]).DefaultIfEmpty().Max();
        }

        Critical = By(step => -_remainingS[step]);
    }

    /// <summary>The step with the longest way still ahead of it goes first, as in HEFT.</summary>
    public int[] Critical { get; }

    /// <summary>
    /// Steps with few satellites or few moments to choose from go first, with what they need. Null if that is the critical order.
    /// </summary>
    public int[]? Fussiest()
    {
        var (graph, fleet) = (_problem.Graph, _problem.Theatre.Satellites);
        var buses = fleet.CountBy(satellite => satellite.Bus).Take(WorkingSet.WholeFleetSize).ToList();
        var choices = new double[graph.Steps.Count];
        foreach (var step in Enumerable.Reverse(graph.TopologicalOrder))
        {
            var task = _problem.Tasks[step];
            var satellites = task.Step.Location != StepLocation.Onboard ? int.MaxValue
                : Math.Min(
                    _problem.EligibleFor(step)?.Count ?? fleet.Count, buses.Sum(bus => task.Misfit(bus.Key) is null ? bus.Value : 0));
            var moments = task.Step.Target is not null ? 0.01 : task.Step.Type is StepType.Pass or StepType.Eclipse ? 0.3 : 1;
            choices[step] = graph.Children[step].Select(child => choices[child]).Append(satellites * moments).Min();
        }

        return By(step => (choices[step], -_remainingS[step])) is var order && order.AsSpan().SequenceEqual(Critical) ? null : order;
    }

    /// <summary>Each step follows as closely as it can on those that it needs, which keeps the least data in storage.</summary>
    public int[] DepthFirst()
    {
        var graph = _problem.Graph;
        var position = new int[graph.Steps.Count];
        var next = 1;
        var stack = new Stack<(int Step, bool ParentsDone)>(
            Critical.Where(step => graph.Children[step].Length == 0).Reverse().Select(s => (s, false)));
        while (stack.TryPop(out var top))
        {
            if (top.ParentsDone)
            {
                position[top.Step] = next++;
            }
            else if (position[top.Step] == 0)
            {
                position[top.Step] = -1;
                stack.Push((top.Step, true));
                foreach (var parent in graph.Parents[top.Step].Reverse())
                {
                    stack.Push((parent, false));
                }
            }
        }

        return By(step => position[step]);
    }

    /// <summary>An order with some steps, which hold all their own ancestors, brought forward to a position.</summary>
    public int[] Hurried(int[] order, HashSet<int> steps, int notBefore = 0)
    {
        var key = new (bool IsLeftBehind, int Position)[order.Length];
        foreach (var (position, step) in order.Index())
        {
            key[step] = (position >= notBefore && !steps.Contains(step), position);
        }

        return By(step => key[step]);
    }

    private int[] By<TKey>(Func<int, TKey> keyOf) => _problem.Graph.Order(step => (-_priority[step], keyOf(step)));
}
