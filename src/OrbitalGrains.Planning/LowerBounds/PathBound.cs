using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Routing;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Scheduling;

namespace OrbitalGrains.Planning.LowerBounds;

/// <summary>
/// The soonest that each step can end at each place, were nothing else running: it waits for the sky, and its inputs wait for contacts and
/// take at least the time of the narrowest radio on their way. In a fleet too large for that, all satellites count as one ideal one.
/// </summary>
internal sealed class PathBound
{
    // Steps times the square of the places: beyond it, no search is made for the contacts that each output must wait for.
    private const double MostSearchWork = 4e6;

    // The same times the hours: beyond it, the contacts are not added up. That takes every link over the whole horizon.
    private const double MostIntakeWork = 1e5;

    private readonly Problem _problem;
    private readonly Tier?[] _tiers;
    private readonly Node[] _nodes;
    private readonly Router? _router;
    private readonly IntakeBound? _intake;
    private readonly double[] _earliestStartS;
    private readonly double[] _leastTailS;
    private Interval[]? _groundContacts;

    public PathBound(Problem problem, Tier?[] tiers)
    {
        var (graph, fleet) = (problem.Graph, problem.Theatre.Satellites);
        (_problem, _tiers, _earliestStartS, _leastTailS) = (problem, tiers, new double[tiers.Length], new double[tiers.Length]);
        var satellites = Enumerable.Range(0, fleet.Count).Select(NodeOf).ToList();
        var ground = new Node(Place.Ground, 1, satellites.Sum(node => fleet[node.Place!.Value].Bus.DownlinkMbps),
            satellites.Sum(node => fleet[node.Place!.Value].Bus.UplinkMbps));
        _nodes = fleet.Count <= WorkingSet.WholeFleetSize
            ? [ground, .. satellites]
            : [ground,
                new(null, satellites.Max(node => node.Speed), satellites.Max(node => node.InMbps), satellites.Max(node => node.OutMbps))];
        var searchWork = (double)tiers.Length * fleet.Count * fleet.Count;
        if (fleet.Count is > 1 and <= WorkingSet.WholeFleetSize && searchWork <= MostSearchWork && problem.Situation.Reserved.Count == 0)
        {
            var network = new Network(problem.Sky, Enumerable.Range(0, fleet.Count), problem.StationIsAllowed);
            _router = new Draft(problem, network, new() { LimitS = problem.Theatre.HorizonS, Order = [] }).Router;
            _intake = searchWork * problem.Theatre.HorizonS / 3600 <= MostIntakeWork ? new IntakeBound(problem) : null;
        }

        var arrivalsS = new double[tiers.Length][];
        foreach (var step in graph.TopologicalOrder)
        {
            var readyS = _nodes.Select((_, node) => graph.Parents[step].Select(parent => arrivalsS[parent][node]).DefaultIfEmpty().Max())
                .ToArray();
            var endsS = _nodes.Select((node, index) => EndAtS(step, node, readyS[index])).ToArray();
            arrivalsS[step] = graph.Children[step].Length > 0 || graph.IsResult(step) ? Arrivals(step, endsS) : endsS;
            _earliestStartS[step] = readyS.Where((_, node) => double.IsFinite(endsS[node])).DefaultIfEmpty().Min();
            EndS = Math.Max(EndS, graph.IsResult(step) ? arrivalsS[step][0] : endsS.Min());
        }

        var fastest = _nodes.Max(node => node.Speed);
        foreach (var step in Enumerable.Reverse(graph.TopologicalOrder))
        {
            _leastTailS[step] = graph.Children[step].Select(child => (WorkOf(child).ComputeS / fastest) + _leastTailS[child])
                .DefaultIfEmpty().Max();
        }
    }

    public double EndS { get; }

    public double EarliestStartS(int step) => _earliestStartS[step];

    /// <summary>The least work that must follow the step's end.</summary>
    public double LeastTailS(int step) => _leastTailS[step];

    private Work WorkOf(int step) => _problem.Graph.Steps[step].WorkAt(_tiers[step]);

    private Node NodeOf(int satellite)
    {
        var bus = _problem.Theatre.Satellites[satellite].Bus;
        var islMbps = _problem.Theatre.Satellites.Count > 1 ? bus.IslTerminals * Link.MaxRateMbps : 0;
        return new(satellite, bus.ComputeSpeed, bus.UplinkMbps + islMbps, bus.DownlinkMbps + islMbps);
    }

    private double EndAtS(int step, Node node, double readyS) => node.Place switch
    {
        null when _problem.Graph.Steps[step].Location == StepLocation.Ground => double.PositiveInfinity,
        { } place when !_problem.Allows(step, place) || double.IsInfinity(readyS) => double.PositiveInfinity,
        null or Place.Ground => readyS + (WorkOf(step).ComputeS / node.Speed),
        { } satellite => SkyBound.EarliestEndS(_problem.Sky, _problem.Tasks[step], satellite, readyS, _tiers[step]),
    };

    /// <summary>The soonest that the step's output can be at each node.</summary>
    private double[] Arrivals(int step, double[] endsS)
    {
        var (firstS, megabits) = (endsS.Min(), WorkOf(step).OutputMb * _problem.Sizer.FixedGrowth * 8);
        if (megabits == 0)
        {
            return Array.ConvertAll(endsS, _ => firstS);
        }

        var leftS = _nodes.Select((node, index) => endsS[index] + (megabits / node.OutMbps)).Min();
        var sources = _nodes.Select((node, index) => new Copy(node.Place ?? 0, endsS[index], 0))
            .Where(copy => double.IsFinite(copy.AvailableS));
        var firstByte = _router is null ? null : new RouteSearch(_router, sources, new(1e-6, 1), _problem.Theatre.HorizonS, null);
        return [.. _nodes.Select((node, index) => Math.Min(endsS[index], BroughtS(node, endsS[index])))];

        double BroughtS(Node node, double madeThereS)
        {
            var broughtS = Math.Max(leftS, firstS + (megabits / node.InMbps));
            if (broughtS >= madeThereS || node.Place is not { } place)
            {
                return broughtS;
            }

            if ((place == Place.Ground || endsS.Skip(1).All(double.IsInfinity)) && _nodes[^1].Place is not null)
            {
                var groundMbps = place == Place.Ground ? node.InMbps : _nodes[0].OutMbps;
                broughtS = Math.Max(broughtS, Stretches.CoveredAtS(GroundContacts, firstS, megabits / groundMbps));
            }

            return firstByte is null
                ? broughtS
                : Math.Max(Math.Max(broughtS, FirstByteS(place)), _intake?.FilledAtS(place, megabits, FirstByteS) ?? 0);
        }

        double FirstByteS(int place) => (firstByte.Reach(place)?.ArrivalS ?? double.PositiveInfinity) - (10 * SkyBound.EdgeDoubtS);
    }

    /// <summary>While any satellite is in contact, all of them might be.</summary>
    private Interval[] GroundContacts => _groundContacts ??=
    [
        .. Enumerable.Range(0, _problem.Theatre.Satellites.Count).SelectMany(_problem.AllowedPassesOf).Select(SkyBound.Widened)
            .OrderBy(contact => contact.StartS),
    ];

    /// <param name="Place">Null for the ideal satellite that stands for a whole fleet.</param>
    private sealed record Node(int? Place, double Speed, double InMbps, double OutMbps);
}
