using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Execution.Tests.Runs;

namespace OrbitalGrains.Execution.Tests.Failover;

public sealed class FailoverTests
{
    private static string Pipeline(string work = "", int inputMb = 5000) => $$"""
        {'id': 'make', 'duration_s': 100, 'output_mb': {{inputMb}}},
        {'id': 'work', {{work}} 'duration_s': 600, 'output_mb': 10, 'depends_on': ['make'], 'checkpoint_interval_s': 60},
        {'id': 'report', 'location': 'ground', 'duration_s': 5, 'depends_on': ['work']}
        """;

    [Theory]
    [InlineData("Battery", 5, "battery_critical")]
    [InlineData("Battery", 12, "compute_unavailable")]
    [InlineData("Temperature", 80, "thermal_exceedance")]
    public async Task An_unhealthy_satellite_hands_over_input_and_checkpoint_and_the_step_goes_on_elsewhere(
        string type, double value, string reason)
    {
        var plan = Scenario.Of(Pipeline());
        var fault = plan.During("work", 250, Enum.Parse<FaultType>(type), value);

        var run = await plan.RunAsync(fault);

        var failover = Assert.Single(run.Of(EventTypes.Failover));
        Assert.Equal((reason, fault.SatelliteId), (failover.Text("reason"), failover.Text("from_satellite")));
        Assert.Equal(fault.AtS, failover.TimestampS, 1e-6);
        var again = run.Step("work").Attempts[1];
        Assert.Equal((StepState.Completed, 240), (again.State, again.ResumedFromS));
        Assert.Equal(360, again.EndedS!.Value - again.StartedS!.Value, 1e-5);
        Assert.NotEqual(fault.SatelliteId, again.SatelliteId);
        Assert.Single(run.Step("make").Attempts);
        Assert.Equal((RunStatus.Completed, false), (run.Status, run.Run.Header.Degraded));
    }

    [Fact]
    public async Task Between_the_limits_and_the_thresholds_it_finishes_its_step_and_takes_no_new_one()
    {
        var plan = Scenario.Of("{'id': 'a', 'duration_s': 20, 'output_mb': 50}, {'id': 'b', 'duration_s': 20, 'depends_on': ['a']}");

        var run = await plan.RunAsync(plan.During("a", 10, FaultType.Battery, 17));

        Assert.Empty(run.Of(EventTypes.Failover));
        Assert.Equal(plan.PlaceOf("a"), run.Step("a").SatelliteId);
        Assert.NotEqual(plan.PlaceOf("b"), run.Step("b").SatelliteId);
        Assert.Equal(RunStatus.Completed, run.Status);
    }

    [Fact]
    public async Task A_lost_satellite_hands_over_nothing_so_the_input_is_made_again()
    {
        var plan = Scenario.Of(Pipeline());

        var run = await plan.RunAsync(plan.During("work", 250, FaultType.Error));

        Assert.Equal([StepState.Completed, StepState.Completed], run.Step("make").Attempts.Select(attempt => attempt.State));
        Assert.Equal(0, run.Step("work").Attempts[1].ResumedFromS);
        Assert.Equal((RunStatus.Completed, true), (run.Status, run.Run.Header.Degraded));
    }

    [Fact]
    public async Task When_the_second_satellite_is_lost_the_step_goes_on_from_the_checkpoint_that_the_first_still_holds()
    {
        var plan = Scenario.Of(Pipeline(inputMb: 500), satellites: 4, i => "'_role': 'NONE'");
        var drained = plan.During("work", 250, FaultType.Battery, 5);
        var second = (await plan.RunAsync(drained)).Step("work").Attempts[1];

        var run =
            await plan.RunAsync(drained, new(FaultType.Depart) { SatelliteId = second.SatelliteId, AtS = second.StartedS!.Value + 200 });

        Assert.Equal([0, 240, 240], run.Step("work").Attempts.Select(attempt => attempt.ResumedFromS));
    }

    [Theory]
    [InlineData("'satellite_id': 's0',", "no eligible satellite")]
    [InlineData("'retry_policy': 'fail',", "retry_policy is fail")]
    public async Task A_step_that_cannot_move_fails_and_other_branches_finish(string terms, string reason)
    {
        var plan = Scenario.Of(Pipeline(terms) + ", {'id': 'aside', 'duration_s': 900, 'satellite_id': 's2'}");

        var run = await plan.RunAsync(plan.During("work", 250, FaultType.Battery, 5));

        Assert.Equal(
            [StepState.Completed, StepState.Failed, StepState.Skipped, StepState.Completed],
            new[] { "make", "work", "report", "aside" }.Select(step => run.Step(step).State));
        Assert.Contains(reason, run.Step("work").Reason);
        Assert.Equal((EventTypes.JobFailed, "partial"), (run.Events[^1].Type, run.Events[^1].Text("status")));
    }

    [Fact]
    public async Task A_lost_output_that_nothing_can_use_any_more_is_not_made_again()
    {
        var plan = Scenario.Of(Pipeline("'satellite_id': 's0',"));

        var run = await plan.RunAsync(plan.During("work", 250, FaultType.Depart));

        Assert.Equal((StepState.Completed, StepState.Failed), (run.Step("make").Attempts.Single().State, run.Step("work").State));
    }

    [Fact]
    public async Task With_retry_next_window_a_step_waits_for_its_satellite_to_recover()
    {
        var plan = Scenario.Of(Pipeline("'retry_policy': 'retry_next_window',"), satellites: 1);

        var run = await plan.RunAsync(plan.During("work", 250, FaultType.Battery, 5));

        var again = run.Step("work").Attempts[1];
        Assert.Equal((RunStatus.Completed, 240), (run.Status, again.ResumedFromS));
        Assert.True(again.StartedS > plan["work"].StartS + 250 + (0.15 * 400 / 105 * 3600));
    }

    [Fact]
    public async Task A_recovery_that_comes_sooner_than_forecast_ends_the_wait()
    {
        var plan = Scenario.Of(Pipeline("'retry_policy': 'retry_next_window',"), satellites: 1);

        var run = await plan.RunAsync(plan.During("work", 250, FaultType.Battery, 5), plan.During("work", 300, FaultType.Battery, 100));

        Assert.Equal(plan["work"].StartS + 300, run.Step("work").Attempts[1].StartedS);
    }

    [Fact]
    public async Task An_input_too_large_to_leave_a_drained_satellite_in_time_is_made_again()
    {
        var plan = Scenario.Of(Pipeline(inputMb: 250_000), satellites: 2, _ => "'bus': {'downlink_mbps': 5, 'isl_terminals': 0}");

        var run = await plan.RunAsync(plan.During("work", 250, FaultType.Battery, 5));

        Assert.Equal((RunStatus.Completed, 2), (run.Status, run.Step("make").Attempts.Count));
    }

    [Fact]
    public async Task A_step_that_waits_in_vain_fails_at_the_deadline()
    {
        var plan = Scenario.Of("""
            {'id': 'work', 'duration_s': 600, 'retry_policy': 'retry_next_window'},
            {'id': 'next', 'location': 'ground', 'depends_on': ['work']}
            """, satellites: 1);

        var run = await plan.RunAsync(plan.During("work", 250, FaultType.Depart));

        Assert.Equal((StepState.Failed, StepState.Skipped), (run.Step("work").State, run.Step("next").State));
        Assert.Equal(plan.Mission.DeadlineS, run.Events[^1].TimestampS, 1e-5);
    }

    [Theory]
    [InlineData("IslDown", null)]
    [InlineData("Silence", null)]
    [InlineData("Temperature", 90.0)]
    public async Task A_transfer_is_routed_around_a_relay_in_trouble(string type, double? value)
    {
        var plan = Scenario.Of("""
            {'id': 'a', 'duration_s': 1, 'output_mb': 300, 'satellite_id': 's0'},
            {'id': 'b', 'duration_s': 1, 'depends_on': ['a'], 'satellite_id': 's3'}
            """, satellites: 4);
        var first = plan.Schedule.Transfers.Single().Hops[0];
        var relay = $"s{first.To}";

        var run = await plan.RunAsync(new Fault(Enum.Parse<FaultType>(type), value) { SatelliteId = relay, AtS = first.StartS + 0.5 });

        Assert.Single(run.Of(EventTypes.TransferAborted));
        Assert.DoesNotContain(run.Of(EventTypes.IslHopCompleted), hop => hop.Text("to") == relay);
        Assert.Empty(run.Of(EventTypes.Failover));
        Assert.Equal(RunStatus.Completed, run.Status);
    }

    [Fact]
    public async Task A_result_that_was_lost_before_it_reached_the_ground_is_made_again()
    {
        var plan = Scenario.Of("{'id': 'only', 'duration_s': 10, 'output_mb': 2000}");

        var run = await plan.RunAsync(plan.During("only", 11, FaultType.Safe));

        Assert.Single(run.Of(EventTypes.StepOutputLost));
        Assert.Equal(RunStatus.Completed, run.Status);
    }

    [Fact]
    public async Task A_run_is_not_complete_while_a_lost_result_waits_to_be_made_again()
    {
        var plan = Scenario.Of("{'id': 'only', 'duration_s': 10, 'output_mb': 2000, 'retry_policy': 'retry_next_window'}", satellites: 1);

        var run = await plan.RunAsync(plan.During("only", 11, FaultType.Safe));

        Assert.Equal(RunStatus.Partial, run.Status);
        Assert.Contains("had not reached the ground", run.Step("only").Reason);
    }

    [Theory]
    [InlineData(256_000, 1)]
    [InlineData(1000, 2)]
    public async Task An_old_copy_saves_a_second_run_only_where_it_cannot_have_been_overwritten(int storageMb, int runs)
    {
        var plan = Scenario.Of(
            """
            {'id': 'make', 'duration_s': 10, 'output_mb': 600, 'satellite_id': 's0'},
            {'id': 'use', 'duration_s': 900, 'depends_on': ['make'], 'eligible_satellites': ['s1', 's2']},
            {'id': 'later', 'duration_s': 10, 'depends_on': ['wait'], 'requires': {'storage_mb': 900}, 'satellite_id': 's0'},
            {'id': 'wait', 'location': 'ground', 'duration_s': 300}
            """,
            satellite: _ => $"'_role': 'NONE', 'bus': {{'storage_mb': {storageMb}}}");

        var run = await plan.RunAsync(plan.During("use", 600, FaultType.Depart));

        Assert.Equal((RunStatus.Completed, runs), (run.Status, run.Step("make").Attempts.Count));
    }

    [Fact]
    public async Task A_fault_can_follow_a_step_and_one_injected_late_strikes_now()
    {
        var plan = Scenario.Of(Pipeline());
        var fault = new Fault(FaultType.Battery, 5) { StepId = "work", AfterS = 70 };
        var late = await (await new Simulation(plan, OnInterrupt.Hold).StartAsync([])).AdvanceAsync(plan["work"].StartS + 130);

        Assert.Null(late.Run.Inject(fault));
        await late.AdvanceAsync();

        Assert.Equal(60, (await plan.RunAsync(fault)).Step("work").Attempts[1].ResumedFromS);
        Assert.Equal(120, late.Step("work").Attempts[1].ResumedFromS);
        Assert.Contains("has ended", late.Run.Inject(fault));
    }
}
