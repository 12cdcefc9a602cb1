using System.Diagnostics;
using System.Text.Json;
using OrbitalGrains.Benchmarks.Measuring;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Grains.Fleets;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Benchmarks.Fleets;

/// <summary>Takes fleets from NEW to RUN. In each ten satellites, nine wait for the tenth in launching and in starting.</summary>
internal static class FleetStart
{
    private const string FleetId = "bench";

    // How many commits a batch of news takes depends on timing, so the figures vary a little from run to run.
    private const double Allowance = 1.25;

    private static readonly int[] Sizes = [100, 300, 1000];
    private static readonly (LifecycleCommand Command, Phase To)[] Way =
        [(LifecycleCommand.Initialize, Phase.Init), (LifecycleCommand.Launch, Phase.Orbit), (LifecycleCommand.Start, Phase.Run)];

    public static async Task<bool> RunAsync()
    {
        // Once unmeasured, so that the first size does not pay for compilation.
        await MeasureAsync(Sizes[0]);
        Console.WriteLine(
            "| Satellites | Messages | each | Storage writes | each | kB written each | Time |\n|---|---|---|---|---|---|---|");
        List<(double Messages, double Writes)> each = [];
        foreach (var size in Sizes)
        {
            var ((messages, writes, bytes), time) = await MeasureAsync(size);
            each.Add(((double)messages / size, (double)writes / size));
            Console.WriteLine(
                $"| {size:N0} | {messages:N0} | {each[^1].Messages:0.0} | {writes:N0} | {each[^1].Writes:0.0} "
                + $"| {bytes / 1000.0 / size:0.0} | {time.TotalSeconds:0.0} s |");
        }

        var isMet = each[^1].Messages <= Allowance * each[0].Messages && each[^1].Writes <= Allowance * each[0].Writes;
        Console.WriteLine($"\nMessages and writes grow {(isMet ? "no faster" : "faster")} than the fleet.");
        return isMet;
    }

    private static async Task<(Traffic Traffic, TimeSpan Time)> MeasureAsync(int size)
    {
        await using var silo = await MeteredSilo.StartAsync();
        var (fleets, agents, tenant) = (silo.Service<FleetService>(), silo.Service<AgentService>(), Tenant.Default);
        await fleets.ApplyAsync(tenant, FleetId, FleetFile(size), CancellationToken.None);
        await Enumerable.Range(0, size).InBatchesAsync(async n =>
        {
            await agents.RegisterAsync(tenant, $"s{n}", new($"agent{n}", null, null, Transitions: false));
            return await agents.BeatAsync(tenant, new($"agent{n}", new Reading(80, 20), null, IntervalS: 3600));
        });

        var (before, clock) = (silo.Traffic, Stopwatch.StartNew());
        foreach (var (command, to) in Way)
        {
            await fleets.CommandAsync(tenant, FleetId, new FleetCommand(command));
            while (!await HaveReachedAsync(fleets, to))
            {
                await Task.Delay(100);
            }
        }

        return (silo.Traffic - before, clock.Elapsed);
    }

    private static async Task<bool> HaveReachedAsync(FleetService fleets, Phase wanted)
    {
        var members = (await fleets.ReadAsync(Tenant.Default, FleetId))!.Members!.Select(member => member.Status.Self).ToList();
        return members.Find(member => member.Phase != wanted && member.Phase.IsSteady()) is { } stray
            ? throw new InvalidOperationException($"{stray.Name} is in {stray.Phase.Word()}, not on its way to {wanted.Word()}.")
            : members.TrueForAll(member => member.Phase == wanted);
    }

    private static byte[] FleetFile(int size) => JsonSerializer.SerializeToUtf8Bytes(new
    {
        fleet = Enumerable.Range(0, size).Select(n => (Id: $"s{n}", Leader: n % 10 == 9 ? null : $"s{(n / 10 * 10) + 9}")).Select(s => new
        {
            satellite_id = s.Id,
            orbit = new { altitude_km = 550 },
            _require_launching_after = s.Leader,
            _require_starting_after = s.Leader,
        }),
    });
}
