using OrbitalGrains.Execution.Charts;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Execution.Tests.Live;
using OrbitalGrains.Execution.Tests.Runs;

namespace OrbitalGrains.Execution.Tests.Charts;

public sealed class ChartTests
{
    private const string Chain = """
        {'id': 'a', 'handler': 'h', 'duration_s': 100, 'output_mb': 50, 'satellite_id': 's0'},
        {'id': 'b', 'handler': 'h', 'duration_s': 300, 'depends_on': ['a'], 'eligible_satellites': ['s1', 's2'],
         'checkpoint_interval_s': 60},
        {'id': 'aside', 'location': 'ground', 'duration_s': 5}
        """;

    [Fact]
    public async Task A_plan_is_drawn_as_its_undisturbed_run_turns_out()
    {
        var plan = Scenario.Of(Chain, satellites: 4);

        var (planned, ran) = (plan.ChartOf(Course.Of(plan.Schedule)), (await plan.RunAsync()).Chart());

        Assert.Equal(["s0", "s1"], planned.Satellites.Select(satellite => satellite.Id));
        Assert.Equal([true, true, false], planned.Steps.Select(step => step.Critical));
        Assert.True(Assert.Single(planned.Transfers) is { Critical: true, From: "s0", To: "s1" });
        Assert.Equal(
            ("a", planned.Transfers[0].Hops[^1].EndS), (planned.Steps[1].Attempts[0].WaitedFor, planned.Steps[1].Attempts[0].ReadyS));
        Assert.Equivalent(planned.Satellites, ran.Satellites, strict: true);
        Assert.Equal(planned.Steps.Select(step => step.Attempts[0].Why), ran.Steps.Select(step => step.Attempts[0].Why));
        Assert.All(ran.Steps, step => Assert.Null(step.Planned));
    }

    [Fact]
    public async Task A_failover_stands_beside_what_was_planned_and_says_why()
    {
        var plan = Scenario.Of(Chain);
        var fault = plan.During("b", 130, FaultType.Battery, 5);

        var chart = (await plan.RunAsync(fault)).Chart();

        var (step, drained) = (chart.Steps[1], chart.Satellites.Single(satellite => satellite.Id == "s1").Health);
        Assert.Equal([(StepState.FailedOver, "s1"), (StepState.Completed, "s2")], step.Attempts.Select(a => (a.State, a.SatelliteId)));
        Assert.Equal(("s1", 300), (step.Planned!.SatelliteId, Math.Round(step.Planned.Segments[0].DurationS)));
        Assert.Equal(fault.AtS, step.Attempts[0].Segments[0].EndS, 1e-5);
        Assert.StartsWith("Runs on s2, from its checkpoint at 120 s, after a failover from s1; it starts as soon as",
            step.Attempts[1].Why);
        Assert.Contains(chart.Transfers, transfer => transfer is { Checkpoint: true, From: "s1", To: "s2" });
        Assert.InRange(ChartAudit.ValueAt(fault.AtS - 0.01, drained, drained.BatteryPercent), 70, 90);
        Assert.Equal(5, ChartAudit.ValueAt(fault.AtS + 0.01, drained, drained.BatteryPercent), 0.01);
    }

    [Fact]
    public async Task A_live_run_shows_what_its_agents_told_and_a_step_that_overruns_up_to_now()
    {
        var bench = await new Bench(Scenario.Of(Chain)).StartAsync();
        await bench.BeginAsync("a");
        bench.Statuses["s0"] = bench.Statuses["s0"] with { BatteryPercent = 61 };
        await bench.UntilAsync(110);

        var chart = bench.Chart();

        var health = chart.Satellites[0].Health;
        Assert.Equal((80, 61, 110), (health.BatteryPercent[0], health.BatteryPercent[^1], health.TimeS[^1]));
        Assert.Equal((110, 100), (chart.Steps[0].Attempts[0].Segments[0].EndS, chart.Steps[0].Planned!.Segments[0].EndS));
        Assert.Equal("Runs on s0, as planned; it starts at once.", chart.Steps[0].Attempts[0].Why);

        bench.Announce("s0", self => self with { Presence = Presence.Silent });
        await bench.UntilAsync(120);
        Assert.All(bench.Chart().Satellites[0].Health.TimeS, heardS => Assert.InRange(heardS, 0, 110));
    }
}
