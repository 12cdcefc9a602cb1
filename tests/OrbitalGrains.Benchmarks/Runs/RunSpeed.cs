using System.Diagnostics;
using OrbitalGrains.Benchmarks.Measuring;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Benchmarks.Runs;

/// <summary>Simulated runs at full speed on a real Azurite, a new one for each measurement.</summary>
internal static class RunSpeed
{
    private const int Deployments = 200;
    private const int StepsEach = 20;

    // To Executing, and to Completed.
    private const int TransitionsPerStep = 2;

    public static async Task<bool> ThroughputAsync()
    {
        Console.WriteLine("| Silos | Bare writes a second | Step transitions a second | Ratio | Writes for each transition |");
        Console.WriteLine("|---|---|---|---|---|");
        List<double> ratios = [];
        foreach (var silos in (short[])[1, 2])
        {
            ratios.Add(await OnAzuriteAsync(silos, async silo =>
            {
                var planId = await PlanAsync(silo, Jobs.Layered(satellites: 20, StepsEach, width: 2));
                await Task.WhenAll(RunAsync(silo, planId, count: 30), BareWritesPerSecondAsync(silo, "warm"));

                // Before and after, since Azurite slows as it fills.
                var bareBefore = await BareWritesPerSecondAsync(silo, "before");
                var before = silo.Traffic;
                var transitions = Deployments * StepsEach * TransitionsPerStep;
                var rate = transitions / (await RunAsync(silo, planId, Deployments)).TotalSeconds;
                var writes = (silo.Traffic - before).Writes;
                var bare = (bareBefore + await BareWritesPerSecondAsync(silo, "after")) / 2;
                Console.WriteLine($"| {silos} | {bare:0} | {rate:0} | {rate / bare:0.00} | {(double)writes / transitions:0.00} |");
                return rate / bare;
            }));
        }

        return ratios.Min() >= 0.5;
    }

    public static async Task<bool> LongRunAsync()
    {
        Console.WriteLine("| Steps | Time | Written, before compression | Memory held |\n|---|---|---|---|");
        List<double[]> figures = [];
        foreach (var steps in (int[])[1000, 10_000])
        {
            figures.Add(await OnAzuriteAsync(1, async silo =>
            {
                await RunAsync(silo, await PlanAsync(silo, Jobs.Layered(1, 300, width: 1, longestS: 4)), count: 2);
                var planId = await PlanAsync(silo, Jobs.Layered(1, steps, width: 1, longestS: 4));
                var (before, memoryBefore) = (silo.Traffic, await SettledMemoryAsync());
                var timeS = (await RunAsync(silo, planId, count: 1)).TotalSeconds;
                double[] row =
                    [timeS, (silo.Traffic - before).Bytes / 1e6, (await SettledMemoryAsync() - memoryBefore) / 1e6];
                Console.WriteLine($"| {steps:N0} | {row[0]:0.0} s | {row[1]:0.0} MB | {row[2]:0.0} MB |");
                return row;
            }));
        }

        var ratios = figures[1].Zip(figures[0], (large, small) => large / small).ToList();
        Console.WriteLine($"| ratio | {string.Join(" | ", ratios.Select(ratio => $"{ratio:0.0}"))} |");
        return ratios.Max() <= 12;
    }

    // Straight after an await, the stack that completed it still holds that call's own data, such as a whole plan document.
    private static async Task<long> SettledMemoryAsync()
    {
        await Task.Delay(TimeSpan.FromSeconds(1));
        return GC.GetTotalMemory(forceFullCollection: true);
    }

    private static async Task<T> OnAzuriteAsync<T>(short silos, Func<MeteredSilo, Task<T>> measure)
    {
        var folder = Directory.CreateTempSubdirectory("orbital-benchmark-");
        try
        {
            await using var azurite = await Azurite.StartAsync(folder.FullName, _ => { }, default);
            await using var silo = await MeteredSilo.StartAsync(StorageAccount.Parse(azurite.ConnectionString), silos);
            return await measure(silo);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<string> PlanAsync(MeteredSilo silo, ResolvedRequest request) =>
        (await silo.Service<PlanService>().CreateAsync(Tenant.Default, request, default)).Plan.Id;

    /// <summary>From the first request to the last run's end.</summary>
    private static async Task<TimeSpan> RunAsync(MeteredSilo silo, string planId, int count)
    {
        var (deployments, clock) = (silo.Service<DeploymentService>(), Stopwatch.StartNew());
        await Task.WhenAll(Enumerable.Range(0, count).Select(async _ =>
        {
            var order = new DeploymentOrder(planId, new(RunMode.Simulated, 0, OnInterrupt.Hold, []));
            var run = (await deployments.CreateAsync(Tenant.Default, order, null, default)).Run;
            while (!run.Status.HasEnded())
            {
                await Task.Delay(100);
                run = (await deployments.ViewAsync(Tenant.Default, run.Id, withDetail: false))!;
            }

            return run.Status == RunStatus.Completed ? run : throw new InvalidOperationException($"A run ended {run.Status}.");
        }));
        return clock.Elapsed;
    }

    /// <summary>As many grains as there are deployments, already active, each writing 2 kB of state and doing nothing else.</summary>
    private static async Task<double> BareWritesPerSecondAsync(MeteredSilo silo, string name)
    {
        const int WritesEach = 10;
        var value = new string('x', 2000);
        var cells = Enumerable.Range(0, Deployments)
            .Select(n => new Cell<string>(silo.Service<IGrainFactory>(), Keys.Of(Tenant.Default, name, $"{n}"))).ToList();
        await Task.WhenAll(cells.Select(cell => cell.ReadAsync()));
        var clock = Stopwatch.StartNew();
        await Task.WhenAll(cells.Select(async cell =>
        {
            for (var version = 0; version < WritesEach; version++)
            {
                await cell.TryReplaceAsync(version, value);
            }
        }));
        return Deployments * WritesEach / clock.Elapsed.TotalSeconds;
    }
}
