using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Routing;

/// <summary>The places that a schedule may use, numbered densely as nodes. Node 0 is the ground.</summary>
internal sealed class Network
{
    private readonly int[] _nodeByPlace;

    public Network(Sky sky, IEnumerable<int> satellites, bool[] stationIsAllowed)
    {
        (Sky, StationIsAllowed) = (sky, stationIsAllowed);
        Places = [Place.Ground, .. satellites];
        _nodeByPlace = new int[sky.Theatre.Satellites.Count + 1];
        Array.Fill(_nodeByPlace, -1);
        foreach (var (node, place) in Places.Index())
        {
            _nodeByPlace[place + 1] = node;
        }

        var buses = Places.Skip(1).Select(place => sky.Theatre.Satellites[place].Bus).ToList();
        FastestDownlinkMbps = buses.Select(bus => bus.DownlinkMbps).DefaultIfEmpty().Max();
        FastestInboundMbps = buses.Select(bus => bus.UplinkMbps).Append(Link.MaxRateMbps).Max();
        SmallestStorageMb = buses.Select(bus => bus.StorageMb).Where(storageMb => storageMb > 0)
            .DefaultIfEmpty(double.PositiveInfinity).Min();
        FastestCompute = buses.Select(bus => bus.ComputeSpeed).Append(1).Max();
    }

    public Sky Sky { get; }

    public bool[] StationIsAllowed { get; }

    public int[] Places { get; }

    public double FastestDownlinkMbps { get; }

    /// <summary>The fastest that anything can reach a satellite over one link.</summary>
    public double FastestInboundMbps { get; }

    public double SmallestStorageMb { get; }

    public double FastestCompute { get; }

    public int NodeOf(int place) => _nodeByPlace[place + 1];

    public bool Has(int place) => NodeOf(place) >= 0;
}
