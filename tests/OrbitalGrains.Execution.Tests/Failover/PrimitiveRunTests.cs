using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Tests.Runs;

namespace OrbitalGrains.Execution.Tests.Failover;

public sealed class PrimitiveRunTests
{
    private static readonly double NightfallS =
        Scenario.Of("{'id': 'a', 'duration_s': 1}").Sky.TrajectoryOf(0).Eclipses.First(eclipse => eclipse.StartS > 400).StartS;

    [Fact]
    public async Task A_run_with_no_fault_is_the_plans_own_events_and_tells_all_thirteen_of_the_primitives()
    {
        var plan = Scenario.Of($$"""
            {'id': 'wait', 'location': 'ground', 'duration_s': {{NightfallS - 10}}},
            {'id': 'window', 'type': 'window', 'depends_on': ['wait']},
            {'id': 'eclipse', 'type': 'eclipse', 'duration_s': 2000, 'depends_on': ['window']},
            {'id': 'pass', 'type': 'pass', 'duration_s': 900, 'merge_strategy': 'latest', 'depends_on': ['eclipse']}
            """, satellites: 1);

        var run = await plan.RunAsync();

        Assert.Equal(13, run.Events.Select(e => e.Type).Where(type => type.Contains("_step.")).Distinct().Count());
        Assert.Equal("latest", run.Of(EventTypes.PassMerged).Single().Text("merge_strategy"));
        var rehearsed = await Rehearsal.EventsAsync("plan", plan.Mission, plan.Sky, plan.Schedule, TestContext.Current.CancellationToken);
        Assert.Equal(rehearsed.Select(e => e.ToString()), run.Events.Select(e => e.ToString()));
        Assert.Equal(plan.Schedule.EndS, run.Events[^1].TimestampS, 1e-6);
    }

    [Fact]
    public async Task An_eclipse_step_whose_energy_check_fails_waits_for_a_later_eclipse()
    {
        var plan = Scenario.Of($$"""
            {'id': 'wait', 'location': 'ground', 'duration_s': {{NightfallS - 10}}},
            {'id': 'night', 'type': 'eclipse', 'duration_s': 300, 'energy_budget_wh': 80, 'eclipse_policy': 'conservative',
             'depends_on': ['wait']}
            """, satellites: 1);

        var run = await plan.RunAsync(plan.During("night", -5, FaultType.Battery, 45));

        Assert.Equal(["False", "True"], run.Of(EventTypes.EclipseEnergyCheck).Select(check => check.Text("passed")));
        Assert.Contains("conservative policy allows", run.Of(EventTypes.EclipseDeferred)[0].Text("reason"));
        Assert.True(run.Step("night").Attempts.Single().StartedS > NightfallS + 5000);
        Assert.Equal(RunStatus.Completed, run.Status);
    }

    [Fact]
    public async Task A_window_step_that_starts_late_takes_the_tier_that_now_fits()
    {
        var plan = Scenario.Of($$"""
            {'id': 'wait', 'location': 'ground', 'duration_s': {{NightfallS - 400}}}, {'id': 'it', 'type': 'window', 'depends_on': ['wait']}
            """, satellites: 1);

        // It needs about two minutes to cool to 70 °C.
        var run = await plan.RunAsync(plan.During("it", -1, FaultType.Temperature, 74.9));

        Assert.Equal("maximum", run.Of(EventTypes.PlacementDecided, "it").Single().Text("quality_tier"));
        Assert.Equal("enhanced", run.Of(EventTypes.WindowTierSelected).Single().Text("tier"));
        Assert.Equal(120, run.Of(EventTypes.StepCompleted, "it").Single().Number("output_mb"));
    }

    [Theory]
    [InlineData("Battery", 1)]
    [InlineData("Depart", 0)]
    public async Task A_pass_step_that_is_moved_keeps_its_finished_segments_if_they_can_be_handed_over(string type, int kept)
    {
        var plan = Scenario.Of("{'id': 'it', 'type': 'pass', 'duration_s': 1500, 'output_mb': 300}");
        var first = plan["it"].Segments[0];

        var run = await plan.RunAsync(
            plan.During("it", plan["it"].Segments[1].StartS + 1 - first.StartS, Enum.Parse<FaultType>(type), kept > 0 ? 5 : null));

        Assert.Equal(kept * first.DurationS, run.Step("it").Attempts[1].ResumedFromS, 1e-5);
        Assert.Equal(kept, run.Of(EventTypes.PassDecomposed)[^1].Number("segments_kept"));
        Assert.Equal(RunStatus.Completed, run.Status);
    }

    [Theory]
    [InlineData("'type': 'eclipse', 'duration_s': 180")]
    [InlineData("'type': 'window', 'preferred_tier': 'enhanced'")]
    public async Task Eclipse_and_window_steps_go_on_from_a_checkpoint_by_their_own_rules(string terms)
    {
        var plan = Scenario.Of($"{{'id': 'it', {terms}, 'checkpoint_interval_s': 50}}");

        var run = await plan.RunAsync(plan.During("it", 120, FaultType.Temperature, 90));

        var again = run.Step("it").Attempts[1];
        Assert.Equal((100, 80), (again.ResumedFromS, Math.Round(again.EndedS!.Value - again.StartedS!.Value)));
        Assert.Equal(RunStatus.Completed, run.Status);
    }
}
