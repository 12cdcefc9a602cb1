using OrbitalGrains.Benchmarks.Files;
using OrbitalGrains.Benchmarks.Fleets;
using OrbitalGrains.Benchmarks.Geometry;
using OrbitalGrains.Benchmarks.Plans;
using OrbitalGrains.Benchmarks.Runs;

// Each prints its figures, and says whether they meet its target.
(string Name, string About, Func<Task<bool>> RunAsync)[] benchmarks =
[
    ("fleet", "messages and storage writes of live fleets of 100 to 1,000, from NEW to RUN", FleetStart.RunAsync),
    ("heartbeats", "two minutes of 10,000 live satellites on one silo", HeartbeatLoad.RunAsync),
    ("presets", "each preset on one satellite, for 12 h", PlannerSpeed.PresetsAsync),
    ("replans", "replanning 60 steps on 80 satellites after a failover", PlannerSpeed.ReplansAsync),
    ("growth", "planning time and memory at ten times the fleet, the steps and the horizon", PlannerSpeed.GrowthAsync),
    ("throughput", "200 simulated deployments at once on Azurite, against bare writes", RunSpeed.ThroughputAsync),
    ("long-run", "a run of 10,000 steps against one of 1,000, on Azurite", RunSpeed.LongRunAsync),
    ("output", "memory of the agents and the silo while an output of 1 GB goes through them", LargeOutput.RunAsync),
    ("sgp4", "1,000 Starlinks at 1,440 times, against satellite.js", () => Contest.RunAsync(args, PropagationSpeed.RunAsync)),
    ("passes", "the ISS over 12 stations for 24 h, against Skyfield", () => Contest.RunAsync(args, PassSpeed.RunAsync)),
];

var names = args.Where(arg => !File.Exists(arg)).ToList();
if (names.Count == 0 || names.Except([.. benchmarks.Select(benchmark => benchmark.Name), "all"]).Any())
{
    Console.Error.WriteLine("Name one or more benchmarks, or all, and for sgp4 and passes a file of elements that exists:");
    Array.ForEach(benchmarks, benchmark => Console.Error.WriteLine($"  {benchmark.Name,-12}{benchmark.About}"));
    return 2;
}

var allMet = true;
foreach (var (name, about, runAsync) in benchmarks.Where(benchmark => args.Contains(benchmark.Name) || args.Contains("all")))
{
    Console.WriteLine($"## {name}: {about}\n");
    allMet &= await runAsync();
}

return allMet ? 0 : 1;
