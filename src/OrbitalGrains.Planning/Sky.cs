using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Planning;

/// <summary>A theatre's geometry by satellite index, computed on demand and kept. Not for use by two threads at once.</summary>
internal sealed class Sky(Theatre theatre)
{
    private readonly Trajectory?[] _trajectories = new Trajectory?[theatre.Satellites.Count];
    private readonly StationPass[]?[] _passes = new StationPass[]?[theatre.Satellites.Count];
    private readonly Dictionary<(int, int), Link> _links = [];

    public Theatre Theatre { get; } = theatre;

    public Horizon Horizon { get; } = new(theatre.Start, theatre.HorizonS);

    public Trajectory TrajectoryOf(int satellite) => _trajectories[satellite] ??= new(Theatre.Satellites[satellite].Elements, Horizon);

    public Link LinkBetween(int a, int b)
    {
        var (low, high) = a < b ? (a, b) : (b, a);
        if (!_links.TryGetValue((low, high), out var link))
        {
            _links[(low, high)] = link = new Link(TrajectoryOf(low), TrajectoryOf(high));
        }

        return link;
    }

    /// <summary>The satellite's passes over all stations, in order of their start.</summary>
    public StationPass[] PassesOf(int satellite) => _passes[satellite] ??=
    [
        .. Theatre.Stations.Index()
            .SelectMany(s => TrajectoryOf(satellite).PassesOver(s.Item.Site), (s, pass) => new StationPass(s.Index, pass))
            .OrderBy(p => p.Pass.StartS),
    ];
}

internal readonly record struct StationPass(int Station, Pass Pass);
