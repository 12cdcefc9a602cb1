using System.Text;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Presets;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Benchmarks.Geometry;

/// <summary>Each side starts from the elements every time, and finds the rise, the peak and the set of every pass.</summary>
internal static class PassSpeed
{
    // The system's own, which sees Debian's python3-skyfield.
    private const string Python = "/usr/bin/python3";
    private const long Iss = 25544;
    private const double DurationS = 86_400;
    private const double TargetRatio = 200;
    private const int Rounds = 10;

    // One search is too short to time well, and the runtime optimizes it only after many.
    private const int SearchesARound = 500;

    // Skyfield turns the Earth by UT1, which is up to 0.9 s from UTC.
    private const double EdgeToleranceDeg = 0.02;

    public static async Task<bool> RunAsync(IReadOnlyList<ElementSet> all)
    {
        var elements = all.FirstOrDefault(each => each.CatalogNumber == Iss)
            ?? throw new CannotMeasureException($"The elements do not hold the ISS, number {Iss}.");
        var start = Contest.StartFor([elements]);
        var sites = DefaultSites(start);
        List<IReadOnlyList<Pass>> passes = [];
        var bestS = Contest.BestS(Rounds, () =>
        {
            for (var search = 0; search < SearchesARound; search++)
            {
                passes = sites.ConvertAll(new Trajectory(elements, new Horizon(start, DurationS)).PassesOver);
            }
        }) / SearchesARound;

        var edgesS = passes.Select(list => list.SelectMany(pass => new[] { pass.StartS, pass.EndS }).Where(s => s is > 0 and < DurationS));
        var peer = await Peer.AskAsync<Answer>(Python, "find_events.py", new { elements, start, DurationS, sites, edgesS, Rounds });
        var isFound = peer.InViewS.Zip(passes)
            .SelectMany(site => site.First.Select(atS => site.Second.Any(pass => pass.StartS <= atS && atS <= pass.EndS)))
            .ToList();
        var missed = isFound.Count(found => !found);
        var isMet = peer.BestS / bestS >= TargetRatio && isFound.Count > 0 && missed == 0 && peer.EdgeMissDeg <= EdgeToleranceDeg;
        var model = peer.IsCompiled ? "compiled" : "in pure Python";
        Console.WriteLine($"""
            | Search | CPU time | Passes | Times the peer |
            |---|---|---|---|
            | Skyfield {peer.Version}, its SGP4 {model} | {peer.BestS * 1000:0} ms | {isFound.Count} | 1 |
            | `Trajectory.PassesOver` | {bestS * 1000:0.000} ms | {passes.Sum(list => list.Count)} | {peer.BestS / bestS:0} |

            Of Skyfield's passes over {sites.Count} stations, {missed} are missed.
            At our rises and sets, its elevation is within {peer.EdgeMissDeg:G2} degrees of the mask.
            The target, {TargetRatio} times the peer with none missed, is {(isMet ? "met" : "missed")}.
            """);
        PrintFleetOver(sites[^1], Contest.Starlinks(all), new Horizon(start, DurationS));
        return isMet;
    }

    private static void PrintFleetOver(Site site, List<ElementSet> fleet, Horizon horizon)
    {
        fleet.RemoveAll(each => Decay.Find(each, horizon) is not null);
        if (fleet.Count > 0)
        {
            var passes = 0;
            var bestS = Contest.BestS(3, () => passes = fleet.Sum(each => new Trajectory(each, horizon).PassesOver(site).Count));
            Console.WriteLine($"With no peer: the {passes:N0} passes of {fleet.Count:N0} Starlinks over one site take {bestS:0.00} s.");
        }
    }

    // Those of a request that names no stations.
    private static List<Site> DefaultSites(DateTimeOffset now)
    {
        var body = Encoding.UTF8.GetBytes($$"""{"satellite_id": {{Iss}}, "preset_id": "{{PresetCatalog.All[0].Id}}"}""");
        return [.. PlanRequest.Read(body, now).Resolve(_ => null).Mission.Theatre.Stations.Select(station => station.Site)];
    }

    private sealed record Answer(double BestS, double[][] InViewS, double EdgeMissDeg, string Version, bool IsCompiled);
}
