using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.LowerBounds;
using OrbitalGrains.Planning.Routing;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.StepRules;

namespace OrbitalGrains.Planning.Scheduling;

/// <summary>
/// Picks the satellites that a schedule may use. Routing costs the square of their number, so of a large fleet it takes those that the job
/// or the situation names, those that see each target first, a cluster to compute on, and relays spread around the globe.
/// </summary>
internal sealed class WorkingSet
{
    /// <summary>A fleet up to this size is used whole.</summary>
    public const int WholeFleetSize = 160;

    private const int PerRequirement = 8;
    private const int SmallestCluster = 16;
    private const int LargestCluster = 96;
    private const int Relays = 64;

    private readonly Problem _problem;
    private readonly int _scale;
    private readonly List<int> _present;
    private readonly List<int> _chosen = [];
    private readonly HashSet<int> _isChosen = [];

    private WorkingSet(Problem problem, int scale)
    {
        (_problem, _scale) = (problem, scale);
        _present =
            [.. Enumerable.Range(0, problem.Theatre.Satellites.Count).Where(satellite => problem.StandingOf(satellite) != Standing.Lost)];
    }

    /// <param name="scale">Multiplies every share of the set, for a second try after the first found no plan.</param>
    public static Network For(Problem problem, int scale)
    {
        var set = new WorkingSet(problem, scale);
        return new(problem.Sky, set._present.Count <= WholeFleetSize * scale ? set._present : set.Choose(), problem.StationIsAllowed);
    }

    private List<int> Choose()
    {
        var situation = _problem.Situation;
        var tasks = _problem.OpenTasks.Where(task => task.Step.Location != StepLocation.Ground).ToList();
        Add(situation.Outputs.Select(copy => copy.Place).Concat(situation.Checkpoints.Select(checkpoint => checkpoint.Place))
            .Concat(situation.Running.Select(placement => placement.Place)).Concat(situation.InFlight.Select(transfer => transfer.To))
            .Concat(situation.Planned.Values).Concat(situation.Pins.Values)
            .Where(place => place != Place.Ground && _problem.StandingOf(place) != Standing.Lost));

        // Steps with the same demands are served by the same satellites.
        var kinds = tasks.DistinctBy(task => (
            task.Step.Target, task.Step.Type, task.Step.RetryPolicy, task.Step.Handler, task.Step.Pass?.ReduceHandler,
            task.Step.Requires, EligibleKey(task))).ToList();
        foreach (var task in kinds.Where(task => task.Step.Target is not null || task.Step.Eclipse is not null))
        {
            Add(Able(task).OrderBy(satellite => FirstChanceS(task, satellite)).Take(PerRequirement * _scale));
        }

        var clusterSize = _scale * Math.Clamp(Width(), SmallestCluster, LargestCluster);
        var fussiest = kinds.MinBy(task => _problem.EligibleFor(task.Index)?.Count ?? int.MaxValue);
        List<int> anchors = _chosen.Count > 0 ? [_chosen[0]] : fussiest is null ? _present : [.. Able(fussiest)];
        var byNearness = new Neighbourhood(_problem, _present).AroundDensest(anchors, clusterSize);
        Add(byNearness.Where(satellite => !_problem.Theatre.Satellites[satellite].IsRelay).Take(clusterSize));
        foreach (var task in kinds)
        {
            Add(byNearness.Where(satellite => IsAble(task, satellite)).Take(PerRequirement * _scale));
        }

        AddRelays();
        return _chosen;
    }

    private void Add(IEnumerable<int> satellites) => _chosen.AddRange([.. satellites.Where(_isChosen.Add)]);

    private string EligibleKey(StepTask task) => string.Join(',', _problem.EligibleFor(task.Index) ?? []);

    private IEnumerable<int> Able(StepTask task) =>
        (_problem.EligibleFor(task.Index) ?? _present).Where(satellite => IsAble(task, satellite));

    private bool IsAble(StepTask task, int satellite) =>
        _problem.Allows(task.Index, satellite) && task.Misfit(_problem.Theatre.Satellites[satellite].Bus) is null;

    private double FirstChanceS(StepTask task, int satellite)
    {
        _problem.Meter.Spend(0);
        return SkyBound.EarliestEndS(_problem.Sky, task, satellite, _problem.Situation.NowS);
    }

    /// <summary>The most steps at one depth of the DAG: roughly how many satellites it can keep busy.</summary>
    private int Width()
    {
        var depth = new int[_problem.Tasks.Length];
        foreach (var step in _problem.Graph.TopologicalOrder)
        {
            depth[step] = _problem.Graph.Parents[step].Select(parent => depth[parent] + 1).DefaultIfEmpty().Max();
        }

        return depth.CountBy(level => level).Max(level => level.Value);
    }

    private Vec3 PositionKm(int satellite) => _problem.Sky.TrajectoryOf(satellite).ExactPositionTemeKm(_problem.Situation.NowS);

    /// <summary>Adds, again and again, the satellite that is furthest from all those chosen.</summary>
    private void AddRelays()
    {
        var relays = _present.Where(satellite => _problem.StandingOf(satellite) == Standing.Healthy).ToArray();
        var positionsKm = Array.ConvertAll(relays, PositionKm);
        var gapsKm = Array.ConvertAll(relays, _ => double.PositiveInfinity);
        for (int next = 0, wanted = _chosen.Count + (Relays * _scale); next < _chosen.Count; next++)
        {
            var (positionKm, furthest) = (PositionKm(_chosen[next]), 0);
            for (var i = 0; i < relays.Length; i++)
            {
                gapsKm[i] = Math.Min(gapsKm[i], (positionsKm[i] - positionKm).Length);
                furthest = gapsKm[i] > gapsKm[furthest] ? i : furthest;
            }

            if (next == _chosen.Count - 1 && _chosen.Count < wanted && relays.Length > 0)
            {
                Add([relays[furthest]]);
            }
        }
    }
}
