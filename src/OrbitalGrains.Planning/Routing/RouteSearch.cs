using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Routing;

/// <summary>
/// Earliest arrival of a parcel over the contacts and bookings as they stand: Dijkstra's search, run only as far as it is asked.
/// A leg is queued under a cheap bound and worked out only if that bound comes to the front, so most are never looked at.
/// </summary>
/// <remarks>A cost is an arrival time, plus a penalty for each leg where the objective wants few of them.</remarks>
internal sealed class RouteSearch
{
    private const int NoNode = -1;

    private readonly Network _network;
    private readonly Ledger _ledger;
    private readonly LegSender _legs;
    private readonly WorkMeter _meter;
    private readonly Parcel _parcel;
    private readonly double _limitS;
    private readonly double _legPenaltyS;
    private readonly int _goal;
    private readonly double _lastLegS;
    private readonly Label[] _labels;
    private readonly PriorityQueue<Move, double> _queue = new();

    /// <param name="goal">The one place that matters, if there is one; the search then heads for it.</param>
    public RouteSearch(Router router, IEnumerable<Copy> sources, Parcel parcel, double limitS, int? goal)
    {
        (_network, _ledger, _legs, _meter, _legPenaltyS) = (router.Network, router.Ledger, router.Legs, router.Meter, router.LegPenaltyS);
        (_parcel, _limitS, _goal) = (parcel, limitS, goal is { } place ? _network.NodeOf(place) : NoNode);
        _lastLegS = goal is null ? 0 : parcel.SendS(goal == Place.Ground ? _network.FastestDownlinkMbps : _network.FastestInboundMbps);
        _labels = new Label[_network.Places.Length];
        Array.Fill(_labels, new Label(double.PositiveInfinity, 0, NoNode, false));
        foreach (var copy in sources)
        {
            Offer(_network.NodeOf(copy.Place), new(copy.AvailableS, 0, NoNode, false));
        }
    }

    private enum MoveKind
    {
        Settle,
        Expand,
        TryLeg,
    }

    /// <summary>The next place in order of cost, unless that would cost more than the bound.</summary>
    public int? ReachNext(double boundS)
    {
        while (_queue.TryPeek(out var move, out var costS) && costS <= boundS)
        {
            _queue.Dequeue();
            if (move.Kind == MoveKind.Expand)
            {
                Expand(move.From);
            }
            else if (_labels[move.To].IsSettled)
            {
                continue;
            }
            else if (move.Kind == MoveKind.TryLeg)
            {
                TryLeg(move.From, move.To);
            }
            else
            {
                Settle(move.To);
                return _network.Places[move.To];
            }
        }

        return null;
    }

    /// <summary>When the parcel can be at a place and over how many legs; null if not within the bound on cost.</summary>
    public (double ArrivalS, int Legs)? Reach(int place, double boundS = double.PositiveInfinity)
    {
        var node = _network.NodeOf(place);
        while (!_labels[node].IsSettled && ReachNext(boundS) is not null)
        {
        }

        return _labels[node].IsSettled ? (_labels[node].ArrivalS, _labels[node].Legs) : null;
    }

    /// <summary>The places from a source to one that has been reached.</summary>
    public List<int> RouteTo(int place)
    {
        List<int> route = [];
        for (var node = _network.NodeOf(place); node != NoNode; node = _labels[node].Previous)
        {
            route.Add(_network.Places[node]);
        }

        route.Reverse();
        return route;
    }

    private double CostS(Label label) => label.ArrivalS + (label.Legs * _legPenaltyS);

    private double StillToGoS(int node) => node == _goal || _goal == NoNode ? 0 : _lastLegS + _legPenaltyS;

    private void Offer(int node, Label label)
    {
        if (CostS(label) < CostS(_labels[node]))
        {
            _labels[node] = label;
            _queue.Enqueue(new(MoveKind.Settle, NoNode, node), CostS(label) + StillToGoS(node));
        }
    }

    private void Settle(int node)
    {
        var label = _labels[node] = _labels[node] with { IsSettled = true };
        var place = _network.Places[node];
        if (node == _goal || (label.Legs > 0 && place != Place.Ground && _ledger[place].Standing != Standing.Healthy))
        {
            return;
        }

        if (_goal != NoNode)
        {
            QueueLeg(node, _goal, PositionOf(node, label.ArrivalS));
        }

        var quickestS = _parcel.SendS(Math.Max(_network.FastestDownlinkMbps, _network.FastestInboundMbps));
        _queue.Enqueue(new(MoveKind.Expand, node, NoNode), CostS(label) + quickestS + _legPenaltyS + StillToGoS(node));
    }

    private void Expand(int from)
    {
        _meter.Spend(WorkMeter.Neighbour * _labels.Length);
        var position = PositionOf(from, _labels[from].ArrivalS);
        for (var to = 0; to < _labels.Length; to++)
        {
            if (to != _goal && !_labels[to].IsSettled)
            {
                QueueLeg(from, to, position);
            }
        }
    }

    private void QueueLeg(int from, int to, Vec3 positionKm)
    {
        var start = _labels[from];
        var best = new Label(start.ArrivalS + ShortestLegS(from, to, start.ArrivalS, positionKm), start.Legs + 1, from, false);
        var costS = CostS(best) + StillToGoS(to);
        if (best.ArrivalS <= _limitS && CostS(best) < CostS(_labels[to]) && (_goal == NoNode || costS < CostS(_labels[_goal])))
        {
            _queue.Enqueue(new(MoveKind.TryLeg, from, to), costS);
        }
    }

    private void TryLeg(int from, int to)
    {
        var start = _labels[from];
        var worthWhileS = Math.Min(CostS(_labels[to]), _goal == NoNode ? double.PositiveInfinity : CostS(_labels[_goal]) - StillToGoS(to));
        var limitS = Math.Min(_limitS, worthWhileS - ((start.Legs + 1) * _legPenaltyS));
        var arrivalS = _legs.Send(_network.Places[from], _network.Places[to], _parcel, start.Legs == 0, start.ArrivalS, limitS);
        Offer(to, new(arrivalS, start.Legs + 1, from, false));
    }

    private Vec3 PositionOf(int node, double timeS) =>
        node == 0 ? default : _network.Sky.TrajectoryOf(_network.Places[node]).PositionTemeKm(timeS);

    // As if the two flew straight at each other: they must close to the link's range, and can only get so near while sending.
    private double ShortestLegS(int from, int to, double timeS, Vec3 positionKm)
    {
        var (sky, places) = (_network.Sky, _network.Places);
        if (from == 0 || to == 0)
        {
            return _parcel.SendS(
                to == 0 ? sky.Theatre.Satellites[places[from]].Bus.DownlinkMbps : sky.Theatre.Satellites[places[to]].Bus.UplinkMbps);
        }

        var other = sky.TrajectoryOf(places[to]);
        var closingKmS = sky.TrajectoryOf(places[from]).MaxSpeedKmS + other.MaxSpeedKmS;
        var distanceKm = (other.PositionTemeKm(timeS) - positionKm).Length;
        var inRangeKm = Math.Min(distanceKm, Link.MaxRangeKm);
        var nearestKm = Math.Max(0, inRangeKm - (closingKmS * _parcel.SendS(Link.RateMbps(inRangeKm, inEclipse: false))));
        return ((distanceKm - inRangeKm) / closingKmS) + _parcel.SendS(Link.RateMbps(nearestKm, inEclipse: false))
            + new LinkSample(inRangeKm, 0).LatencyS;
    }

    private readonly record struct Label(double ArrivalS, int Legs, int Previous, bool IsSettled);

    private readonly record struct Move(MoveKind Kind, int From, int To);
}
