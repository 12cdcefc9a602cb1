using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <summary>Finds the cycles of a directed graph without recursion, since a chain may be ten thousand nodes long.</summary>
internal static class Cycles
{
    private const int MostSpelled = 30;

    /// <summary>Cycles that share no node; at least one if the graph has any.</summary>
    public static IEnumerable<int[]> In(IReadOnlyList<int[]> edges)
    {
        const int Unseen = 0, Finished = -1;
        var depthOf = new int[edges.Count];
        var nextEdge = new int[edges.Count];
        var path = new List<int>();
        var toldDepth = 0;
        for (var root = 0; root < edges.Count; root++)
        {
            Enter(root);
            while (path is [.., var node])
            {
                if (nextEdge[node] == edges[node].Length)
                {
                    depthOf[node] = Finished;
                    path.RemoveAt(path.Count - 1);
                    toldDepth = Math.Min(toldDepth, path.Count);
                    continue;
                }

                var target = edges[node][nextEdge[node]++];
                if (depthOf[target] > toldDepth)
                {
                    toldDepth = path.Count;
                    yield return [.. path[(depthOf[target] - 1)..]];
                }

                Enter(target);
            }
        }

        void Enter(int node)
        {
            if (depthOf[node] == Unseen)
            {
                path.Add(node);
                depthOf[node] = path.Count;
            }
        }
    }

    /// <summary>For example <c>hen → egg → hen</c>.</summary>
    public static string Spell(int[] cycle, Func<int, string> nameOf)
    {
        var rest = cycle.Length > MostSpelled ? $" → ({cycle.Length - MostSpelled} more)" : "";
        var names = cycle.Take(MostSpelled).Select(node => Wording.Clip(nameOf(node))).ToList();
        return $"{string.Join(" → ", names)}{rest} → {names[0]}";
    }
}
