using System.Net;
using OrbitalGrains.EndToEnd.Tests.Api;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Live;

[Collection(nameof(ServiceFixture))]
public sealed class SurvivalTests(ServiceFixture service) : IAsyncDisposable
{
    private const string Checkpointed = """ "checkpoint_interval_s": 5, "checkpoint_mb": 0.01, """;

    private const string TwoHalves = """
        if [ "$ORBITAL_RESUME_FROM_S" = 0 ]; then
          echo "first half" >notes
          save 10 notes
          mark halfway
          await go-on
        else
          cp "$ORBITAL_RESUME_DIR/notes" .
        fi
        echo "second half on ${ORBITAL_SATELLITE_ID#*-} from $ORBITAL_RESUME_FROM_S" >>notes
        """;

    private readonly Bench _bench = new(service.Server);

    [Fact]
    public async Task An_agent_killed_with_SIGKILL_stops_its_orphan_and_goes_on_from_its_checkpoint()
    {
        _bench.Handle("work", TwoHalves);
        await _bench.FormAsync("a");
        var agent = await _bench.StartAsync("a");
        Assert.Contains("Another agent is using the state folder", (await _bench.Launch("a").EndAsync()).Expect(1).Errors);
        var run = await _bench.RunAsync(Bench.Step("work", Checkpointed));
        var orphan = await _bench.MarkAsync("halfway");

        await agent.StopAsync(Orbital.Sigkill);
        Assert.True(Bench.IsRunning(orphan));
        await _bench.StartAsync("a");

        Assert.False(Bench.IsRunning(orphan));
        Assert.Equal("first half\nsecond half on a from 10\n", (await _bench.FinishAsync(run))["results/work/notes"]);
        Assert.Single(await _bench.EventsAsync(run, "step.started"));
    }

    [Fact]
    public async Task An_agent_that_is_cut_off_goes_on_and_tells_of_it_in_order_when_it_is_back()
    {
        _bench.Handle("first", "await go-on; echo one >a");
        _bench.Handle("second", """cat "$ORBITAL_INPUT_DIR/first/a" >b; echo two >>b""");
        using var relay = new Relay(new(service.Server.Url));
        await _bench.FormAsync("a");
        var agent = await _bench.StartAsync("a", relay.Url);
        var run = await _bench.RunAsync(Bench.Step("first"), Bench.Step("second", """ "depends_on": ["first"], """));
        await _bench.HearAsync(run, "step.started");

        relay.Cut();
        _bench.Release("go-on");
        await agent.WaitForLineAsync("\"second\", attempt 1: step.completed");
        Assert.Empty(await _bench.EventsAsync(run, "step.completed"));
        relay.Mend();

        Assert.Equal("one\ntwo\n", (await _bench.FinishAsync(run))["results/second/b"]);
        var told = (await service.Server.EventsAsync(run)).Where(e => e!["type"].Text() is "step.started" or "step.completed").ToList();
        Assert.Equal(
            ["step.started first", "step.completed first", "step.started second", "step.completed second"],
            told.Select(e => $"{e!["type"]} {e["step_id"]}"));
        Assert.True((double)told[1]!["payload"]!["occurred_s"]! < (double)told[1]!["timestamp_s"]!);
        await _bench.ClearedAsync("a");
    }

    [Fact]
    public async Task An_agent_that_returns_after_its_step_has_moved_is_refused_and_its_output_is_never_used()
    {
        _bench.Handle("work", """
            name=${ORBITAL_SATELLITE_ID#*-}
            mark "started-$name"
            await "go-on-$name"
            echo "made on $name" | tee notes
            """);
        using var relay = new Relay(new(service.Server.Url));
        await _bench.FormAsync("ab");
        await _bench.StartAsync("b");
        var late = await _bench.StartAsync("a", relay.Url, heartbeatS: 3);
        var run = await _bench.RunAsync(Bench.Step("work"));
        await _bench.HearAsync(run, "step.started");

        relay.Cut();
        _bench.Release("go-on-a");
        await late.WaitForLineAsync("attempt 1: step.completed");
        await _bench.MarkAsync("started-b");
        relay.Mend();

        // It is its output that is refused, or its start if the cut took the answer to that.
        await late.WaitForLineAsync("attempt 1: dropped. Attempt 1 at step 'work' is ");
        await _bench.ClearedAsync("a");
        _bench.Release("go-on-b");

        var files = await _bench.FinishAsync(run);
        Assert.Equal("made on b\n", files["results/work/notes"]);
        Assert.Equal("made on a\n", files["logs/work.1/handler.log"]);
        Assert.Equal("heartbeat_timeout",
            Assert.Single(await _bench.EventsAsync(run, "constellation.failover"))["payload"]!["reason"].Text());
    }

    [Fact]
    public async Task A_handler_that_crashes_is_tried_again_and_one_that_hangs_is_killed_with_its_children()
    {
        _bench.Handle("crash", """[ "$ORBITAL_ATTEMPT" = 2 ] || { echo "out of luck"; kill -SEGV $$; }; echo lucky >notes""");
        _bench.Handle("hang", """trap '' TERM; sh -c 'echo $$ >"$0/child"; exec sleep 600' "$signals" & wait""");
        await _bench.FormAsync("a");
        await _bench.StartAsync("a");

        var run = await _bench.RunAsync(Bench.Step("crash"), """{"id": "hang", "handler": "hang", "duration_s": 0.1, "max_retries": 0}""");

        var files = await _bench.FinishAsync(run, "partial");
        Assert.Equal("lucky\n", files["results/crash/notes"]);
        Assert.Equal("out of luck\n", files["logs/crash.1/handler.log"]);
        Assert.Contains("overran", (await service.Server.GetAsync(run))["steps"]![1]!["reason"].Text());
        Assert.False(Bench.IsRunning(await _bench.MarkAsync("child")));
    }

    [Fact]
    public async Task Cancelling_stops_the_program_and_frees_the_satellite_for_a_deployment_that_clashed()
    {
        _bench.Handle("work", """trap 'echo "told to stop"; exit 1' TERM; mark started; await go-on; echo done >notes""");
        await _bench.FormAsync("a");
        var agent = await _bench.StartAsync("a");
        const string Long = """{"id": "work", "handler": "work", "duration_s": 600, "output_data_mb": 0}""";
        var (first, second) = (await _bench.PlanAsync(Long), await _bench.PlanAsync(Long));
        var run = await _bench.DeployAsync(first, speed: 1);
        var handler = await _bench.MarkAsync("started");

        var clash = await _bench.OrderAsync(HttpStatusCode.Conflict, second, speed: 1);
        Assert.Contains(run.Split('/')[^1], clash["error"]!["message"].Text());
        await service.Server.CallAsync(HttpStatusCode.OK, $"DELETE {run}");
        await _bench.ClearedAsync("a");

        Assert.False(Bench.IsRunning(handler));
        Assert.EndsWith("told to stop\n", (await _bench.FinishAsync(run, "cancelled"))["logs/work.1/handler.log"]);
        _bench.Release("go-on");
        Assert.Equal("done\n", (await _bench.FinishAsync(await _bench.DeployAsync(second)))["results/work/notes"]);
        Assert.Contains("Departed.", (await agent.StopAsync(Orbital.Sigterm)).Expect(0).Output);
    }

    public ValueTask DisposeAsync() => _bench.DisposeAsync();
}
