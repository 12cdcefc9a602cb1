namespace OrbitalGrains.Planning.Scheduling;

/// <summary>The orders in which the list scheduler takes steps. In each, a higher eclipse priority goes first.</summary>
internal sealed class StepOrder
{
    private readonly Problem _problem;
    private readonly double[] _priority;
    private readonly double[] _remainingS;
    private int[]? _critical;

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
            _remainingS[step] = task.WorkS(task.Tiers[0]) + (problem.OutputMb(step) * 8 / Problem.TypicalRateMbps)
                + children.Select(child => _remainingS[child]).DefaultIfEmpty().Max();
        }
    }

    /// <summary>The step with the longest way still ahead of it goes first, as in HEFT.</summary>
    public int[] Critical => _critical ??= _problem.Graph.Order(step => (-_priority[step], -_remainingS[step]));

    /// <summary>Each step follows as closely as it can on those that it needs.</summary>
    public int[] DepthFirst()
    {
        var graph = _problem.Graph;
        var position = new int[graph.Steps.Count];
        var next = 1;
        var stack = new Stack<(int Step, bool ParentsDone)>(Critical.Where(step => graph.Children[step].Length == 0).Reverse().Select(s => (s, false)));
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

        return graph.Order(step => (-_priority[step], position[step]));
    }
}
