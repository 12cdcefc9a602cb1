using System.Diagnostics;
using System.Text.Json;
using OrbitalGrains.Benchmarks.Measuring;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Grains.Fleets;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Benchmarks.Fleets;

/// <summary>A live fleet of 10,000 on one silo. Each beat has new readings, all of them healthy.</summary>
internal static class HeartbeatLoad
{
    private const int Size = 10_000;
    private const string FleetId = "bench";
    private static readonly TimeSpan Length = TimeSpan.FromMinutes(2);

    public static async Task<bool> RunAsync()
    {
        await using var silo = await MeteredSilo.StartAsync();
        var (fleets, agents, tenant) = (silo.Service<FleetService>(), silo.Service<AgentService>(), Tenant.Default);
        var fleet = Enumerable.Range(0, Size).Select(n => new { satellite_id = $"s{n}", orbit = new { altitude_km = 550 } });
        await fleets.ApplyAsync(tenant, FleetId, JsonSerializer.SerializeToUtf8Bytes(new { fleet }), default);

        var intervalS = Heartbeats.IntervalS(Size);
        var period = TimeSpan.FromSeconds(0.8 * intervalS);
        var (beats, registered, slowestMs) = (0, 0, 0.0);
        using var stop = new CancellationTokenSource();
        var beating = Task.WhenAll(Enumerable.Range(0, Size).Select(BeatAsync));
        while (Volatile.Read(ref registered) < Size && !beating.IsCompleted)
        {
            await Task.Delay(500);
        }

        // The registrations are still on their way into the fleet's log.
        await Task.Delay(period);
        var (before, beatsBefore) = (silo.Traffic, beats);
        slowestMs = 0;
        await Task.Delay(Length);
        var (writes, counted) = ((silo.Traffic - before).Writes, beats - beatsBefore);
        await stop.CancelAsync();
        await beating;

        var timeouts = 0;
        for (var offset =
            0; await fleets.EventsAsync(tenant, FleetId, offset, 500) is { Events.Count: > 0 } page; offset += page.Events.Count)
        {
            timeouts += page.Events.Count(e => e.Type == EventTypes.SatelliteLost);
        }

        Console.WriteLine(
            $"{counted:N0} beats in {Length.TotalSeconds} s, the slowest {slowestMs:0} ms: {timeouts} timeouts, {writes} writes.");
        return timeouts == 0 && writes == 0;

        async Task BeatAsync(int n)
        {
            await Task.Delay(period * n / Size);
            await agents.RegisterAsync(tenant, $"s{n}", new($"agent{n}", null, null, Transitions: false));
            Interlocked.Increment(ref registered);
            for (var round = 0; !stop.IsCancellationRequested; round++)
            {
                var (clock, next) = (Stopwatch.StartNew(), Task.Delay(period, stop.Token));
                await agents.BeatAsync(tenant, new($"agent{n}", new Reading(80 - round, 20 + round), null, intervalS));
                Interlocked.Increment(ref beats);
                slowestMs = Math.Max(slowestMs, clock.Elapsed.TotalMilliseconds);
                await next.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }
}
