namespace OrbitalGrains.Planning.Jobs;

/// <summary>A valid job's edges, by each step's position in <see cref="Job.Steps"/>.</summary>
internal sealed class JobGraph
{
    private readonly Dictionary<string, int> _indexById;

    public JobGraph(Job job)
    {
        Steps = job.Steps;
        _indexById = Steps.Index().ToDictionary(s => s.Item.Id, s => s.Index);
        Parents = [.. Steps.Select(s => s.DependsOn.Select(id => _indexById[id]).ToArray())];
        var children = Parents.Index().SelectMany(c => c.Item, (c, parent) => (parent, child: c.Index))
            .ToLookup(e => e.parent, e => e.child);
        Children = [.. Enumerable.Range(0, Steps.Count).Select(step => children[step].ToArray())];
        TopologicalOrder = Order(step => step);
    }

    public IReadOnlyList<Step> Steps { get; }

    public int[][] Parents { get; }

    public int[][] Children { get; }

    public int[] TopologicalOrder { get; }

    public int? IndexOf(string id) => _indexById.TryGetValue(id, out var index) ? index : null;

    /// <summary>Whether the step's output, if it has any, is a result that must reach the ground.</summary>
    public bool IsResult(int step) => Children[step].Length == 0 && Steps[step].Deliver;

    public HashSet<int> WithAncestors(int step) => Reachable(step, Parents);

    public HashSet<int> WithDescendants(int step) => Reachable(step, Children);

    /// <summary>All steps, parents first; of those that are ready, the one with the least key goes next.</summary>
    public int[] Order<TKey>(Func<int, TKey> keyOf)
    {
        var waitingFor = Array.ConvertAll(Parents, parents => parents.Length);
        var ready = new PriorityQueue<int, (TKey, int)>();
        var order = new List<int>(Steps.Count);
        for (var step = 0; step < Steps.Count; step++)
        {
            Offer(step);
        }

        while (ready.TryDequeue(out var next, out _))
        {
            order.Add(next);
            foreach (var child in Children[next])
            {
                waitingFor[child]--;
                Offer(child);
            }
        }

        return order.Count == Steps.Count ? [.. order] : throw new ArgumentException("The job's steps form a cycle.");

        void Offer(int step)
        {
            if (waitingFor[step] == 0)
            {
                ready.Enqueue(step, (keyOf(step), step));
            }
        }
    }

    private static HashSet<int> Reachable(int start, int[][] edges)
    {
        HashSet<int> reached = [start];
        var frontier = new Stack<int>(reached);
        while (frontier.TryPop(out var step))
        {
            foreach (var next in edges[step].Where(reached.Add))
            {
                frontier.Push(next);
            }
        }

        return reached;
    }
}
