using System.Net;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Fleets;

public sealed class FleetRestartTests(ITestOutputHelper output) : IDisposable
{
    private const int TimeoutS = 8;

    private static readonly string Fleet = $$"""
        [satellites]
        orbit.altitude_km = 550
        _role = "NONE"
        [satellites.healthy]
        [satellites.dead]
        [satellites.waiter]
        _require_starting_after = "healthy"
        _conditional_transition_timeout = {{TimeoutS}}
        """;

    private static readonly string WaitingStep = $$"""
        {
          "fleet": [{"satellite_id": "own", "orbit": {"altitude_km": 550} },
                    {"satellite_id": "peer", "_role": "NONE", "orbit": {"altitude_km": 550} }],
          "custom_job": {"steps": [
            {"id": "waits", "duration_s": 1, "satellite_id": "own",
             "_require_starting_after": "peer", "_conditional_transition_timeout": {{TimeoutS}} }
          ]}
        }
        """;

    private readonly Scratch _data = new();

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task After_SIGKILL_waits_still_time_out_and_only_the_satellite_that_died_looks_silent()
    {
        await using var first = await Server.StartAsync(["--data", _data.Folder]);
        await first.CallAsync(HttpStatusCode.OK, "PUT /v1/fleets/f", Fleet);
        await Task.WhenAll(first.RegisterAsync("healthy"), first.RegisterAsync("dead"), first.RegisterAsync("waiter"));
        await first.CommandAsync("f", "initialize");
        await first.CommandAsync("f", "launch");
        var plan = await first.PlanAsync(WaitingStep);
        var run = await first.DeployAsync(plan, 1, """[{"type": "safe", "satellite_id": "peer", "at_s": 0}]""");
        await Eventually.Async(async () => (await first.EventsAsync(run)).Each("type").Contains("step.waiting"));
        var deadline = DateTime.UtcNow.AddSeconds(TimeoutS);
        Assert.Equal(["starting"], (await first.CommandAsync("f", "start", """ "satellites": "waiter", """))["satellites"].Each("state"));
        await Task.WhenAll(first.BeatAsync("healthy", """ "interval_ms": 3000, """), first.BeatAsync("dead", """ "interval_ms": 1000, """));
        await first.Process.StopAsync(Orbital.Sigkill);

        // The outage outlasts the three intervals of both.
        var silentSince = DateTime.UtcNow;
        await Eventually.Async(() => DateTime.UtcNow > silentSince.AddSeconds(9));
        await using var second = await Server.StartAsync(["--data", _data.Folder]);
        var restart = DateTime.UtcNow;
        await second.Process.WaitForLineAsync("Woke fleet");
        TimeSpan? stepEndedBy = null;
        await Eventually.Async(async () =>
        {
            await second.BeatAsync("healthy", """ "interval_ms": 3000, """);
            stepEndedBy ??= (await second.GetAsync(run))["status"].Text() == "partial" ? DateTime.UtcNow - restart : null;
            return stepEndedBy is not null && await second.EachAsync("f", "state") == "ORBIT ORBIT ERROR"
                && await second.EachAsync("f", "present") == "true false true";
        });

        var timeout = Assert.Single(await second.EventsAsync(run), e => e!["type"].Text() == "step.failed")!;
        Assert.Equal(TimeoutS, (double)timeout["timestamp_s"]!);
        var events = await second.EventsAsync("/v1/fleets/f");
        Assert.Equal(["dead"], events.Where(e => e!["type"].Text() == "satellite.lost").Select(e => e!["satellite_id"].Text()));
        var failed = (DateTime)Assert.Single(events, e => e!["payload"]!["to"].Text() == "ERROR")!["timestamp"]!;
        Assert.True(failed >= deadline, $"The wait ended {deadline - failed} before its deadline.");
        output.WriteLine($"ERROR came {(failed - restart).TotalSeconds:0.00} s after the service listened again.");
        output.WriteLine($"The step had timed out by {stepEndedBy!.Value.TotalSeconds:0.00} s.");
    }
}
