using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Planning.Scheduling;

/// <summary>
/// Which satellites stay near each other while a job runs. One that merely crosses another's path does not count as near.
/// </summary>
internal sealed class Neighbourhood
{
    private const int MostAnchorsTried = 48;
    private const double ShortestSpanS = 300;
    private const double LongestSpanS = 1800;

    private readonly Problem _problem;
    private readonly List<int> _satellites;
    private readonly Dictionary<int, Vec3[]> _positionsKm;

    public Neighbourhood(Problem problem, List<int> satellites)
    {
        var endsS = new double[problem.Tasks.Length];
        foreach (var step in problem.Graph.TopologicalOrder.Where(problem.IsOpen))
        {
            var task = problem.Tasks[step];
            endsS[step] = task.WorkS(task.Tiers[0]) + problem.Graph.Parents[step].Select(parent => endsS[parent]).DefaultIfEmpty().Max();
        }

        var (nowS, spanS) = (problem.Situation.NowS, Math.Clamp(endsS.Max(), ShortestSpanS, LongestSpanS));
        var timesS = Array.ConvertAll([0, 0.5, 1], (double share) => Math.Min(problem.Theatre.HorizonS, nowS + (share * spanS)));
        (_problem, _satellites) = (problem, satellites);
        _positionsKm = satellites.ToDictionary(s => s, s => Array.ConvertAll(timesS, problem.Sky.TrajectoryOf(s).ExactPositionTemeKm));
    }

    /// <summary>All satellites by their nearness to that anchor which has the closest neighbours, since closer links are faster.</summary>
    public List<int> AroundDensest(List<int> anchors, int neighbours)
    {
        var stride = Math.Max(1, anchors.Count / MostAnchorsTried);

        // The few nearest carry most of the traffic, so the roots let them weigh more than those at the cluster's edge.
        var densest = anchors.Where((_, index) => index % stride == 0).DefaultIfEmpty(_satellites[0])
            .MinBy(anchor => _satellites.Select(other => RemotenessKm(anchor, other)).Order().Take(neighbours).Sum(Math.Sqrt));
        return [.. _satellites.OrderBy(satellite => RemotenessKm(densest, satellite))];
    }

    /// <summary>The greatest distance between the two, less for a processor that is worth going further for.</summary>
    private double RemotenessKm(int anchor, int other)
    {
        var (here, there, distanceKm) = (_positionsKm[anchor], _positionsKm[other], 0.0);
        for (var time = 0; time < here.Length; time++)
        {
            distanceKm = Math.Max(distanceKm, (here[time] - there[time]).Length);
        }

        var speed = _problem.Theatre.Satellites[other].Bus.ComputeSpeed;
        return distanceKm / (speed * speed);
    }
}
