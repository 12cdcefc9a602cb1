using System.Diagnostics;
using OrbitalGrains.EndToEnd.Tests.Harness;
using OrbitalGrains.EndToEnd.Tests.Live;

namespace OrbitalGrains.Benchmarks.Files;

/// <summary>Real processes: a satellite's agent stores 1 GB through a silo on Azurite, and a ground agent fetches it.</summary>
internal static class LargeOutput
{
    private const long Bytes = 1_000_000_000;
    private const double MostGrowthMb = 100;

    public static async Task<bool> RunAsync()
    {
        using var data = new Scratch();
        await using var server = await Server.StartAsync(["--data", data.Folder]);
        await using var bench = new Bench(server);
        bench.Handle("make", """head -c "$(cat "$signals/size")" /dev/urandom >large""");
        bench.Handle("count", """wc -c <"$ORBITAL_INPUT_DIR/make/large" >count""");
        await bench.FormAsync("a");
        (string Name, Process Process)[] parts =
        [
            ("the agent that stores it", Process.GetProcessById((await bench.StartAsync("a")).Id)),
            ("the agent that fetches it", Process.GetProcessById((await bench.StartAsync("ground")).Id)),
            ("the silo", Process.GetProcessById(server.Process.Id)),
        ];

        // The same job with a small file loads the same code, so that what grows afterwards is the file's doing.
        await MoveAsync(bench, 1000);
        var beforeMb = Array.ConvertAll(parts, part => part.Process.WorkingSet64 / 1e6);
        var taken = Stopwatch.StartNew();
        var hasArrived = await MoveAsync(bench, Bytes);

        Console.WriteLine("| Process | Resident before | Peak | Growth |\n|---|---|---|---|");
        var isMet = hasArrived;
        foreach (var ((name, process), startMb) in parts.Zip(beforeMb))
        {
            process.Refresh();
            var peakMb = process.PeakWorkingSet64 / 1e6;
            Console.WriteLine($"| {name} | {startMb:0} MB | {peakMb:0} MB | {peakMb - startMb:0} MB |");
            isMet &= peakMb > 0 && peakMb - startMb <= MostGrowthMb;
        }

        Console.WriteLine($"\nThe run took {taken.Elapsed.TotalSeconds:0} s, and {(hasArrived ? "every" : "NOT every")} byte arrived.\n");
        return isMet;
    }

    private static async Task<bool> MoveAsync(Bench bench, long bytes)
    {
        bench.Files.Write("size", $"{bytes}");
        var run = await bench.RunAsync(
            """{"id": "make", "handler": "make", "location": "onboard", "duration_s": 60, "output_data_mb": 1000}""",
            Bench.Step("count", """ "location": "ground", "depends_on": ["make"], """));
        return (await bench.FinishAsync(run))["results/count/count"].Trim() == $"{bytes}";
    }
}
