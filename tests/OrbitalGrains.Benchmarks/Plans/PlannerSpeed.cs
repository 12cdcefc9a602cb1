using System.Diagnostics;
using System.Text;
using System.Text.Json;
using OrbitalGrains.Benchmarks.Measuring;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Presets;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Benchmarks.Plans;

/// <summary>The planner in this process, warm, each time with no geometry computed yet.</summary>
internal static class PlannerSpeed
{
    private const double PresetTargetMs = 20;
    private const double ReplanTargetMs = 100;

    /// <summary>From the request's bytes to the plan's document and its events.</summary>
    public static async Task<bool> PresetsAsync()
    {
        Console.WriteLine("| Preset | Median | Of the target |\n|---|---|---|");
        var worstMs = 0.0;
        foreach (var preset in PresetCatalog.All)
        {
            var body = Encoding.UTF8.GetBytes($$"""{"satellite_id": 25544, "preset_id": "{{preset.Id}}"}""");
            List<double> timesMs = [];
            for (var round = 0; round < 300; round++)
            {
                var clock = Stopwatch.StartNew();
                var request = PlanRequest.Read(body, Jobs.Start).Resolve(_ => null);
                var sky = new Sky(request.Mission.Theatre);
                var schedule = Planner.Plan(request.Mission, sky, default);
                JsonSerializer.SerializeToUtf8Bytes(PlanDocument.Create("plan", Jobs.Start, request, sky, schedule), Json.Options);
                await Rehearsal.EventsAsync("plan", request.Mission, sky, schedule, default);
                timesMs.Add(clock.Elapsed.TotalMilliseconds);
            }

            var medianMs = Median(timesMs[200..]);
            worstMs = Math.Max(worstMs, medianMs);
            Console.WriteLine($"| {preset.Id} | {medianMs:0.0} ms | {medianMs / PresetTargetMs:0.00} |");
        }

        return worstMs <= PresetTargetMs;
    }

    /// <summary>Drains the satellite of each of the 60 steps in turn, in mid-step, and times the replan with its verification.</summary>
    public static async Task<bool> ReplansAsync()
    {
        var mission = Jobs.Layered(satellites: 80, steps: 60, width: 10).Mission;
        var schedule = Planner.Plan(mission, new Sky(mission.Theatre), default);
        List<double> timesMs = [];
        foreach (var step in mission.Job.Steps.Concat(mission.Job.Steps))
        {
            var sky = new Sky(mission.Theatre);
            var run = new Run("plan", mission, sky, OnInterrupt.Hold, new TimedCrew(new LocalCrew(mission, sky, default), timesMs));
            await run.StartAsync(schedule, [new(FaultType.Battery, 5) { StepId = step.Id, AfterS = step.DurationS / 2 }]);
            await run.AdvanceAsync(double.PositiveInfinity);
        }

        var warmMs = timesMs[(timesMs.Count / 2)..];
        Console.WriteLine($"{warmMs.Count} replans: median {Median(warmMs):0} ms, slowest {warmMs.Max():0} ms, "
            + $"{warmMs.Max() / ReplanTargetMs:0.00} of the target.");
        return warmMs.Max() <= ReplanTargetMs;
    }

    public static Task<bool> GrowthAsync()
    {
        (string Name, int Satellites, int Steps, double Hours)[] sizes =
            [("base", 80, 60, 12), ("10 × the fleet", 800, 60, 12), ("10 × the steps", 80, 600, 12), ("10 × the horizon", 80, 60, 120)];
        Measure(sizes[0]);
        Measure(sizes[1]);
        var first = Measure(sizes[0]);
        Console.WriteLine("| Size | Time | Of the base | Memory held | Of the base |\n|---|---|---|---|---|");
        foreach (var (size, (timeMs, heldMb)) in sizes.Zip(sizes.Skip(1).Select(Measure).Prepend(first)))
        {
            Console.WriteLine(
                $"| {size.Name} | {timeMs:0} ms | {timeMs / first.TimeMs:0.0} | {heldMb:0.0} MB | {heldMb / first.HeldMb:0.0} |");
        }

        return Task.FromResult(true);

        static (double TimeMs, double HeldMb) Measure((string Name, int Satellites, int Steps, double Hours) size)
        {
            var mission = Jobs.Layered(size.Satellites, size.Steps, width: 10, size.Hours).Mission;
            var (before, clock, sky) = (GC.GetTotalMemory(forceFullCollection: true), Stopwatch.StartNew(), new Sky(mission.Theatre));
            var schedule = Planner.Plan(mission, sky, default);
            var figures = (clock.Elapsed.TotalMilliseconds, (GC.GetTotalMemory(forceFullCollection: true) - before) / 1e6);
            GC.KeepAlive((sky, schedule));
            return figures;
        }
    }

    private static double Median(List<double> values) => values.Order().ElementAt(values.Count / 2);

    private sealed class TimedCrew(IRunCrew crew, List<double> timesMs) : IRunCrew
    {
        public ValueTask<StepReply> TellStepAsync(int step, StepOrder order) => crew.TellStepAsync(step, order);

        public ValueTask<SatelliteReply> TellSatelliteAsync(int satellite, SatelliteOrder order) =>
            crew.TellSatelliteAsync(satellite, order);

        public async ValueTask<Revision> ReplanAsync(Situation situation)
        {
            var clock = Stopwatch.StartNew();
            var revision = await crew.ReplanAsync(situation);
            timesMs.Add(clock.Elapsed.TotalMilliseconds);
            return revision;
        }
    }
}
