using OrbitalGrains.Benchmarks.Fleets;

// Each prints its figures, and says whether they meet its target.
(string Name, string About, Func<Task<bool>> RunAsync)[] benchmarks =
[
    ("fleet", "messages and storage writes of live fleets of 100 to 1,000, from NEW to RUN", FleetStart.RunAsync),
];

if (args.Length == 0 || args.Except([.. benchmarks.Select(benchmark => benchmark.Name), "all"]).Any())
{
    Console.Error.WriteLine("Name one or more benchmarks, or all:");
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
