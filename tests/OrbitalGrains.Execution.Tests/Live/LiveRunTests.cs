using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Execution.Tests.Runs;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Tests.Live;

public sealed class LiveRunTests
{
    private const string Relay = """
        {'id': 'a', 'handler': 'h', 'duration_s': 100, 'output_mb': 50, 'satellite_id': 's0'},
        {'id': 'b', 'handler': 'h', 'duration_s': 100, 'depends_on': ['a'], 'eligible_satellites': ['s1', 's2']}
        """;

    private static Bench On(string steps, int satellites = 3) => new(Scenario.Of(steps, satellites));

    private static Bench One(string terms = "") => On($"{{'id': 'it', {terms} 'handler': 'h', 'duration_s': 100}}");

    [Fact]
    public async Task Reports_and_not_the_clock_move_steps_and_a_consumer_gets_its_input_when_the_transfer_arrives()
    {
        var bench = await On(Relay).StartAsync();
        var input = new BundleRef("a", 1, BundleRef.Output);

        await bench.WorkAsync("a");
        Assert.NotNull(bench.Agents.RefuseFetch("s1", input));
        await bench.UntilAsync(bench.Plan["b"].StartS);
        Assert.Equal((null, StepState.Pending), (bench.Agents.RefuseFetch("s1", input), bench.Step("b").State));
        Assert.NotNull(bench.Agents.RefuseFetch("s2", input));
        await bench.WorkAsync("b");

        Assert.Equal(RunStatus.Completed, bench.Run.Header.Status);
        Assert.Empty(bench.Of(EventTypes.PlanRevised));
        Assert.Equal([new("b", 1, BundleRef.Output)], bench.Agents.Results());
    }

    [Fact]
    public async Task A_step_that_ends_late_has_its_transfer_planned_again_and_moves_no_other_step()
    {
        var bench = await On(Relay).StartAsync();

        await bench.WorkAsync("a", lateS: 20);

        Assert.Equal("step_ended_late", bench.Of(EventTypes.PlanRevised).Single().Text("reason"));
        Assert.Equal("s1", bench.Held("b").Place);
        Assert.Equal(bench.Plan["b"].StartS + 20, bench.Held("b").Work.Segments[0].StartS, 1.0);
    }

    [Fact]
    public async Task A_repeat_changes_nothing_and_a_late_report_keeps_its_own_time()
    {
        var bench = await One().StartAsync();
        await bench.UntilAsync(9);
        AgentReport[] reports =
        [
            bench.On("it", EventTypes.StepStarted) with { Number = 1, OccurredS = 0.5 },
            bench.On("it", EventTypes.CheckpointSaved) with { Number = 2, ProgressS = 5, Bundle = "c1" },
            bench.On("it", EventTypes.StepCompleted) with { Number = 3 },
        ];

        foreach (var report in reports.SelectMany((_, sent) => reports.Take(sent + 1)).Concat(reports))
        {
            Assert.Equal(ReportVerdict.Taken, await bench.ReportAsync(report));
        }

        Assert.All(reports, report => Assert.Single(bench.Of(report.Type)));
        Assert.Equal((9, 0.5), bench.Of(EventTypes.StepStarted).Select(e => (e.TimestampS, e.Number("occurred_s"))).Single());
    }

    [Fact]
    public async Task An_agent_that_overheats_hands_over_its_checkpoint_and_is_heard_no_more()
    {
        var bench = await One().StartAsync();
        await bench.BeginAsync("it");
        var (hot, old) = (bench.Held("it").Place, bench.On("it", EventTypes.StepCompleted));
        await bench.ReportAsync(old with { Type = EventTypes.CheckpointSaved, ProgressS = 40, Bundle = "c1" });
        var failover = old with { Type = EventTypes.Failover, Reason = "thermal_exceedance", TemperatureC = 80 };

        await bench.ReportAsync(failover);

        var (place, work) = bench.Held("it");
        Assert.NotEqual(hot, place);
        Assert.Equal(new CheckpointWork(new("it", 1, "c1"), 40, 0, IsHere: false), work.Checkpoint);
        Assert.Equal((ReportVerdict.Taken, ReportVerdict.Refused), (await bench.ReportAsync(failover), await bench.ReportAsync(old)));
        Assert.NotNull(bench.Agents.RefuseStore(hot, new("it", 1, BundleRef.Output)));
        await bench.WorkAsync("it");
        Assert.Equal((StepState.Completed, 40), bench.Step("it").Attempts.Select(a => (a.State, a.ResumedFromS)).Last());
    }

    [Theory]
    [InlineData("", 2)]
    [InlineData("'max_retries': 3,", 4)]
    [InlineData("'retry_policy': 'fail',", 1)]
    public async Task A_handler_that_fails_is_tried_again_as_often_as_its_step_allows(string terms, int attempts)
    {
        var bench = await One(terms).StartAsync();

        while (bench.Run.Header.Status == RunStatus.Running)
        {
            await bench.BeginAsync("it");
            await bench.ReportAsync(bench.On("it", EventTypes.StepFailed) with { Reason = "exit code 3" });
        }

        Assert.Equal(Enumerable.Repeat((StepState.Failed, (string?)"exit code 3"), attempts),
            bench.Step("it").Attempts.Select(a => (a.State, a.Reason)));
        Assert.Equal(RunStatus.Partial, bench.Run.Header.Status);
    }

    [Fact]
    public async Task A_run_whose_agents_never_report_does_not_hang()
    {
        var bench = await On("{'id': 'it', 'duration_s': 100}, {'id': 'down', 'location': 'ground', 'handler': 'h'}").StartAsync();

        await bench.UntilAsync(100);

        Assert.Equal([30, 60, 90], bench.Of(EventTypes.Failover).Select(e => e.TimestampS));
        Assert.Contains("no ground agent started it", bench.Step("down").Reason);
        Assert.Equal(RunStatus.Partial, bench.Run.Header.Status);
    }

    [Fact]
    public async Task An_attempt_that_is_never_heard_of_again_is_given_up_but_not_straight_after_a_restart()
    {
        var bench = await One().StartAsync();
        await bench.BeginAsync("it");
        await bench.UntilAsync(169);
        Assert.Single(bench.Step("it").Attempts);

        bench.Run.ListeningSinceS = 200;
        await bench.UntilAsync(205);
        Assert.Single(bench.Step("it").Attempts);
        await bench.UntilAsync(207);

        Assert.Contains("overrun", bench.Step("it").Attempts[0].Reason);
    }

    [Fact]
    public async Task A_step_goes_only_to_an_agent_that_is_there_and_has_its_handler()
    {
        var bench = One();
        bench.Statuses["s0"] = bench.Statuses["s0"] with { Handlers = ["other"] };
        bench.Announce("s1", self => self with { Presence = Presence.Absent });

        await bench.StartAsync();

        Assert.Equal(("s2", 1), (bench.Held("it").Place, bench.Held("it").Work.Attempt));
    }

    [Fact]
    public async Task A_pass_step_needs_its_reduce_handler_too()
    {
        var bench = One("'type': 'pass', 'merge_strategy': 'reduce', 'reduce_handler': 'fold',");
        bench.Statuses["s2"] = bench.Statuses["s2"] with { Handlers = ["h", "fold"] };

        await bench.StartAsync(nowS: 1);

        Assert.Equal("s2", bench.Held("it").Place);
    }

    [Fact]
    public async Task An_agent_that_is_still_fetching_inputs_keeps_its_step_and_its_count_of_reports()
    {
        var bench = await One().StartAsync();
        await bench.UntilAsync(25);

        await bench.ReportAsync(bench.On("it", EventTypes.StepProgress) with { Number = 1 });
        await bench.UntilAsync(50);

        Assert.Equal((1, 1), (bench.Held("it").Work.Attempt, bench.Held("it").Work.ReportsHeard));
    }

    [Fact]
    public async Task A_run_commands_its_members_to_RUN_and_is_pending_until_they_are()
    {
        var bench = One("'satellite_id': 's1',");
        bench.Announce("s1", self => self with { Phase = Phase.New, Presence = Presence.Absent });
        await bench.StartAsync();
        Assert.Equal((RunStatus.Pending, 0), (bench.Run.Header.Status, bench.Commands.Count));

        bench.Announce("s1", self => self with { Presence = Presence.Present });
        for (var looks = 0; looks < 4 && bench.Run.Header.Status == RunStatus.Pending; looks++)
        {
            await bench.StartAsync();
        }

        Assert.Equal([LifecycleCommand.Initialize, LifecycleCommand.Launch, LifecycleCommand.Start], bench.Commands);
        Assert.Equal(RunStatus.Running, bench.Run.Header.Status);
    }

    [Fact]
    public async Task A_plan_whose_start_has_passed_is_made_anew_around_what_others_have_booked()
    {
        var bench = One("'satellite_id': 's1',");
        bench.Reserved.Add(new(1, Equipment.Processor, 50, 400, new(30, 0, 30)));

        await bench.StartAsync(nowS: 20);

        Assert.Equal(new(400, 500), bench.Held("it").Work.Segments.Single());
        Assert.Equal((400, 500), bench.Run.Reservations().Select(own => (own.StartS, own.EndS)).Single());
    }

    [Fact]
    public async Task Poor_health_in_a_heartbeat_fails_a_step_over()
    {
        var bench = await One().StartAsync();
        await bench.BeginAsync("it");
        var place = bench.Held("it").Place;

        bench.Statuses[place] = bench.Statuses[place] with { BatteryPercent = 9 };
        await bench.UntilAsync(10);

        Assert.Equal("battery_critical", bench.Of(EventTypes.Failover).Single().Text("reason"));
    }

    [Fact]
    public async Task An_interrupt_holds_the_steps_and_resuming_brings_the_members_back()
    {
        var bench = await On(Relay).StartAsync();
        await bench.BeginAsync("a");
        bench.Announce("s1", self => self with { Role = Role.Essential, Presence = Presence.Silent });
        bench.Announce("s0", self => self with { Phase = Phase.Safe, IsInterrupted = true });

        await bench.UntilAsync(10);
        Assert.Equal((RunStatus.Interrupted, null, true), (bench.Run.Header.Status, bench.WorkloadOf("s0"), bench.Held("b").Work.IsHeld));
        await bench.UntilAsync(500);
        await bench.Run.ResumeAsync();
        for (var looks = 0; looks < 3; looks++)
        {
            await bench.UntilAsync(500);
        }

        Assert.Equal((false, 500, "s2"), (bench.Held("a").Work.IsHeld, bench.Held("a").Work.Segments[0].StartS, bench.Held("b").Place));
    }

    [Fact]
    public async Task An_eclipse_step_that_its_agent_stops_waits_for_a_later_eclipse()
    {
        var bench = await One("'type': 'eclipse', 'satellite_id': 's0',").StartAsync();
        await bench.BeginAsync("it");
        var dawnS = bench.Plan.Sky.TrajectoryOf(0).Eclipses.First(eclipse => eclipse.EndS > bench.Run.Header.NowS).EndS;
        Assert.Equal(dawnS, bench.Held("it").Work.MustEndByS);

        await bench.ReportAsync(bench.On("it", EventTypes.EclipseDeferred) with { Reason = "it reached its budget" });

        Assert.True(bench.Held("it").Work is { Attempt: 2, Segments: [var next] } && next.StartS > dawnS);
    }

    [Fact]
    public async Task A_lower_tier_that_an_agent_took_changes_the_transfer_that_follows()
    {
        var bench = await On("{'id': 'it', 'type': 'window', 'handler': 'h'}", satellites: 1).StartAsync();

        await bench.ReportAsync(bench.On("it", EventTypes.StepStarted) with { Tier = Tier.Minimal });
        await bench.ReportAsync(bench.On("it", EventTypes.StepCompleted));
        await bench.UntilAsync(bench.Run.Header.PlannedEndS);

        Assert.Equal(10, bench.Of(EventTypes.TransferCompleted).Single().Number("raw_data_mb"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(700)]
    public async Task A_plain_agent_carries_a_run_to_its_end_by_echoing_its_events_however_fast_or_slow(double pauseS)
    {
        var bench = On("""
            {'id': 'shot', 'duration_s': 60, 'output_mb': 30},
            {'id': 'train', 'location': 'ground', 'duration_s': 200, 'output_mb': 5, 'depends_on': ['shot']},
            {'id': 'use', 'type': 'pass', 'duration_s': 900, 'output_mb': 1, 'depends_on': ['train']}
            """, satellites: 1);
        bench.Statuses["s0"] = bench.Statuses["s0"] with { Handlers = null, BatteryPercent = null };
        await bench.StartAsync();

        foreach (var planned in bench.WorkloadOf("s0")!.Events)
        {
            await bench.UntilAsync(Math.Max(bench.Run.Header.NowS, pauseS > 0 ? planned.TimestampS : 0) + pauseS);
            Assert.Equal(ReportVerdict.Taken, await bench.ReportAsync(new("s0", planned.Type, planned.StepId)));
        }

        Assert.Equal(RunStatus.Completed, bench.Run.Header.Status);
    }
}
