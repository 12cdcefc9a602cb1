using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Planning;

/// <summary>A theatre's geometry by satellite index, computed on demand and kept. Not for use by two threads at once.</summary>
internal sealed class Sky(Theatre theatre)
{
    private readonly Trajectory?[] _trajectories = new Trajectory?[theatre.Satellites.Count];
    private readonly StationPass[]?[] _passes = new StationPass[]?[theatre.Satellites.Count];
    private readonly Dictionary<(int, int), Link> _links = [];
    private double _siteHours;

    public Theatre Theatre { get; } = theatre;

    /// <summary>Ceilings on what is computed and kept for a request. A run has none: its replans must not be refused.</summary>
    public RequestLimits? Limits { get; init; }

    public Horizon Horizon { get; } = new(theatre.Start, theatre.HorizonS);

    public Trajectory TrajectoryOf(int satellite) => _trajectories[satellite] ??= new(Theatre.Satellites[satellite].Elements, Horizon);

    public Link LinkBetween(int a, int b)
    {
        var (low, high) = a < b ? (a, b) : (b, a);
        if (!_links.TryGetValue((low, high), out var link))
        {
            if (_links.Count >= Limits?.Links)
            {
                throw PlanningException.AtLimit("links", $"{Limits.Links} links between satellites");
            }

            _links[(low, high)] = link = new Link(TrajectoryOf(low), TrajectoryOf(high));
        }

        return link;
    }

    /// <summary>The satellite's passes over all stations, in order of their start.</summary>
    public StationPass[] PassesOf(int satellite) => _passes[satellite] ??= FindPasses(satellite);

    private StationPass[] FindPasses(int satellite)
    {
        _siteHours += Theatre.Stations.Count * Theatre.HorizonS / 3600;
        if (_siteHours > Limits?.SatelliteSiteHours)
        {
            throw PlanningException.AtLimit("satellite_site_hours", $"{Limits.SatelliteSiteHours} satellites times stations times hours");
        }

        return
        [
            .. Theatre.Stations.Index()
                .SelectMany(s => TrajectoryOf(satellite).PassesOver(s.Item.Site), (s, pass) => new StationPass(s.Index, pass))
                .OrderBy(p => p.Pass.StartS),
        ];
    }
}

internal readonly record struct StationPass(int Station, Pass Pass);
