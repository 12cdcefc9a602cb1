using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Execution.Tests.Runs;

namespace OrbitalGrains.Execution.Tests.Satellites;

public sealed class AutonomyRunTests
{
    private const string TwoSteps = """
        {'id': 'x', 'duration_s': 300, 'eligible_satellites': ['s0', 's1']},
        {'id': 'y', 'duration_s': 600, 'satellite_id': 's2', 'checkpoint_interval_s': 40}
        """;

    [Theory]
    [InlineData("ESSENTIAL", "interrupt interrupt interrupt interrupt", true)]
    [InlineData("DYNAMIC", "interrupt interrupt interrupt note", true)]
    [InlineData("TRANSIENT", "warning warning warning note", true)]
    [InlineData("NONE", "warning warning warning note", false)]
    public async Task The_role_of_the_satellite_in_trouble_decides_how_the_run_reacts(string role, string reactions, bool degrades)
    {
        var plan = Scenario.Of(TwoSteps, satellite: i => $"'_role': '{(i < 2 ? role : "NONE")}'");
        foreach (var (type, reaction) in new[] { FaultType.Error, FaultType.Safe, FaultType.Silence, FaultType.Depart }.Zip(
            reactions.Split(' ')))
        {
            var run = await plan.RunAsync(plan.During("x", 100, type));

            Assert.Equal(reaction == "interrupt" ? (RunStatus.Interrupted, "SAFE") : (RunStatus.Completed, "RUN"),
                (run.Status, run.Satellite("s2").State));
            Assert.Equal(reaction == "warning" ? 1 : 0, run.Of(EventTypes.SatelliteWarning).Count);
            Assert.Equal(degrades, run.Run.Header.Degraded);
        }
    }

    [Fact]
    public async Task An_interrupt_stops_the_clock_and_resuming_goes_on_from_checkpoints()
    {
        var plan = Scenario.Of(TwoSteps, satellite: _ => "'_role': 'ESSENTIAL'");
        var fault = plan.During("x", 100, FaultType.Error);
        var run = await plan.RunAsync(fault);
        Assert.Equal((100, null), (run.Run.Header.NowS, run.Run.NextDueS));

        Assert.Null(await run.Run.ResumeAsync());
        LogAudit.Check(await run.AdvanceAsync());

        Assert.Equal(
            [(StepState.Interrupted, 0), (StepState.Completed, 80.0)], run.Step("y").Attempts.Select(a => (a.State, a.ResumedFromS)));
        Assert.Equal(("x", "satellite_error"), run.Of(EventTypes.Failover).Select(e => (e.StepId, e.Text("reason"))).Single());
        Assert.Contains("Only an interrupted run", await run.Run.ResumeAsync());
        var atOnce = await (await new Simulation(plan, OnInterrupt.Resume).StartAsync([fault])).AdvanceAsync();
        Assert.Equal(run.Events.Select(e => e.ToString()), atOnce.Events.Select(e => e.ToString()));
    }

    [Fact]
    public async Task Silence_is_noticed_after_three_intervals_of_the_members_heartbeat()
    {
        var plan = Scenario.Of(TwoSteps);

        var run = await plan.RunAsync(plan.During("x", 100, FaultType.Silence));

        Assert.Equal(104.5, run.Of(EventTypes.SatelliteLost).Single().TimestampS);
    }

    [Fact]
    public async Task Out_of_ground_contact_silence_does_not_count()
    {
        var plan = Scenario.Of(TwoSteps, satellite: _ => "'_role': 'NONE', 'contact': 'ground_passes'");

        var run = await plan.RunAsync(plan.During("x", 0.5, FaultType.Silence));

        var nextPassS = plan.Sky.PassesOf(plan["x"].Place)[0].Pass.StartS;
        Assert.True(nextPassS > 60);
        Assert.Equal(nextPassS + 4.5, run.Of(EventTypes.SatelliteLost).Single().TimestampS, 1e-5);
        Assert.Equal(RunStatus.Completed, run.Status);
    }

    [Fact]
    public async Task A_member_starts_only_after_the_peer_that_it_names_which_becomes_a_member_too()
    {
        var plan = Scenario.Of("{'id': 'x', 'duration_s': 1, 'satellite_id': 's0'}",
            satellite: i => i == 0 ? "'_require_starting_after': 'CLOCK'" : $"'name': '{(i == 2 ? "Clock" : "Spare")}'");

        var run = await plan.RunAsync();

        Assert.Equal(["s2", "s0"], run.Of(EventTypes.SatelliteStateChanged).Where(e => e.Text("to") == "RUN").Select(e => e.SatelliteId));
    }

    [Theory]
    [InlineData("Error", 100, "in ERROR")]
    [InlineData("Depart", 100, "absent")]
    [InlineData("Safe", 112, "condition_timeout")]
    public async Task A_step_fails_when_the_satellite_that_it_names_is_not_in_RUN(string type, double failsAtS, string reason)
    {
        var plan = Scenario.Of("""
            {'id': 'first', 'duration_s': 100, 'satellite_id': 's0'},
            {'id': 'second', 'duration_s': 9, 'depends_on': ['first'], 'satellite_id': 's0',
             '_require_starting_after': 's1', '_conditional_transition_timeout': 12}
            """);

        var run = await plan.RunAsync(new Fault(Enum.Parse<FaultType>(type)) { SatelliteId = "s1", AtS = 50 });

        var failure = run.Of(EventTypes.StepFailed).Single();
        Assert.Equal((RunStatus.Partial, failsAtS), (run.Status, failure.TimestampS));
        Assert.Contains(reason, failure.Text("reason"));
    }

    [Fact]
    public async Task A_step_that_its_own_satellite_never_confirms_fails_over()
    {
        var plan = Scenario.Of("{'id': 'x', 'duration_s': 9, '_conditional_transition_timeout': 1}");

        var run = await plan.RunAsync(plan.During("x", 0, FaultType.Silence));

        var failover = run.Of(EventTypes.Failover).Single();
        Assert.Equal(("condition_timeout", 1), (failover.Text("reason"), failover.TimestampS));
        Assert.Equal(RunStatus.Completed, run.Status);
    }

    [Fact]
    public async Task A_failure_after_the_end_changes_neither_the_status_nor_the_log()
    {
        var run = await Scenario.Of(TwoSteps).RunAsync();

        await run.Run.FailAsync("a late request went wrong");

        Assert.Equal(RunStatus.Completed, run.Status);
        LogAudit.Check(await run.AdvanceAsync());
    }

    [Fact]
    public async Task Cancelling_ends_the_run_and_its_unfinished_steps()
    {
        var run = await (await new Simulation(Scenario.Of(TwoSteps), OnInterrupt.Hold).StartAsync([])).AdvanceAsync(400);

        Assert.Null(await run.Run.CancelAsync());
        Assert.Null(await run.Run.CancelAsync());
        await run.AdvanceAsync();

        Assert.Equal((StepState.Completed, StepState.Cancelled), (run.Step("x").State, run.Step("y").State));
        Assert.Equal((EventTypes.JobCancelled, 400), run.Events.Where(e => e.EndsTheRun).Select(e => (e.Type, e.TimestampS)).Single());
    }
}
