using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Agent.Tests.Runs;

public sealed class DispatchTests : IAsyncDisposable
{
    private readonly Rig _rig = new();

    [Fact]
    public async Task A_step_waits_for_its_time_its_inputs_its_release_and_the_processor()
    {
        _rig.Start(
            _rig.Step("held") with { IsHeld = true, Compute = 0 },
            _rig.Step("unfed") with { Compute = 0, Inputs = [new(new("far", 1, "output"), IsMadeHere: false, IsHere: false)] },
            _rig.Step("later", startS: 50) with { Compute = 0 },
            _rig.Step("first") with { CheckpointIntervalS = 30 },
            _rig.Step("crowded"));
        await _rig.HeardAsync("step.started", "first");

        _rig.Clock.Advance(TimeSpan.FromSeconds(70));
        Assert.Equal(70, (await _rig.HeardAsync("step.started", "later")).OccurredS);
        Assert.Equal(60, (await _rig.HeardAsync("checkpoint.saved", "first")).ProgressS);
        _rig.Clock.Advance(TimeSpan.FromSeconds(30));
        await _rig.HeardAsync("step.started", "crowded");

        Assert.Equal(
            ["step.started first", "step.started later", "step.completed first", "step.started crowded"],
            _rig.Service.Reports.Where(report => report.Type != "checkpoint.saved").Select(report => $"{report.Type} {report.StepId}"));
    }

    [Fact]
    public async Task A_late_window_step_takes_the_tier_that_fits_and_its_handler_is_told()
    {
        var tiers = new Dictionary<Tier, Work>
        {
            [Tier.Enhanced] = new(100, 900, 9),
            [Tier.Standard] = new(60, 500, 5),
            [Tier.Minimal] = new(10, 1, 1),
        };
        var step = _rig.Step(
            "window", """echo "$ORBITAL_TIER $ORBITAL_WORK_S $ORBITAL_MEMORY_MB ${ORBITAL_SEGMENT-none}" >told""", startS: -30);

        _rig.Start(step with { Tier = Tier.Enhanced, Tiers = tiers, MustEndByS = 70 });

        Assert.Equal(Tier.Standard, (await _rig.HeardAsync("step.started", "window")).Tier);
        await _rig.HeardAsync("step.completed", "window");
        Assert.Equal("standard 60 500 none\n", _rig.Service.Stored[new("window", 1, "output")]["told"]);
    }

    [Fact]
    public async Task A_satellite_that_is_not_eligible_defers_once_and_starts_when_it_is_planned_again()
    {
        _rig.SetHealth(90, 72);
        _rig.Start(_rig.Step("work"));
        await _rig.HeardAsync("step.deferred", "work");

        _rig.SetHealth(90, 20);
        await _rig.UntilAsync(() => _rig.Service.Heard.OfType<Beat>().Last().Reading.TemperatureC == 20);
        _rig.Offer(_rig.Step("work", startS: -1));

        await _rig.HeardAsync("step.started", "work");
        Assert.Equal([1, 2], _rig.Service.Reports.Select(report => report.Number));
    }

    [Theory]
    [InlineData(9, 80, "battery_critical")]
    [InlineData(50, 76, "thermal_exceedance")]
    [InlineData(14, 20, "compute_unavailable")]
    public async Task A_threshold_stops_the_step_and_its_last_checkpoint_goes_before_the_beat_that_tells(
        double battery, double heat, string reason)
    {
        _rig.Start(_rig.Step("work", """trap 'save 40 "on the way out"; exit 0' TERM; touch "$root/ready"; await never"""));
        await _rig.ExistsAsync("ready");

        _rig.SetHealth(battery, heat);

        await _rig.UntilAsync(() => _rig.Service.Heard.Any(TellsOfIt));
        var before = _rig.Service.Heard.TakeWhile(heard => !TellsOfIt(heard)).OfType<AgentReport>().ToList();
        Assert.Equal(["step.started", "checkpoint.saved", "constellation.failover"], before.Select(report => report.Type));
        Assert.Equal("on the way out\n", _rig.Service.Stored[new("work", 1, before[1].Bundle!)]["state/kept"]);
        Assert.Equal((reason, battery, heat), (before[2].Reason, before[2].BatteryPercent, before[2].TemperatureC));

        bool TellsOfIt(object heard) => heard is Beat beat && beat.Reading == new Reading(battery, heat);
    }

    [Theory]
    [InlineData(80, "its budget is 20 Wh")]
    [InlineData(30, "min_battery_soc")]
    public async Task An_eclipse_step_is_stopped_and_deferred_at_its_budget_or_its_floor(double batteryPercent, string reason)
    {
        _rig.Start(_rig.Step("dark", "await never") with { Eclipse = new(20, 0.65, 0.3, 400, 45), MustEndByS = 1000 });
        Assert.True((await _rig.HeardAsync("eclipse_step.energy_check", "dark")).Passed);

        _rig.SetHealth(batteryPercent, 20);

        Assert.Contains(reason, (await _rig.HeardAsync("eclipse_step.deferred", "dark")).Reason);
    }

    [Fact]
    public async Task An_eclipse_step_that_the_battery_cannot_afford_never_starts()
    {
        _rig.SetHealth(35, 20);
        _rig.Start(_rig.Step("dark") with { Eclipse = new(20, 0.65, 0.3, 400, 45), MustEndByS = 1000 });

        await _rig.HeardAsync("eclipse_step.deferred", "dark");

        Assert.Equal([("eclipse_step.energy_check", false), ("eclipse_step.deferred", null)],
            _rig.Service.Reports.Select(r => (r.Type, r.Passed)));
    }

    [Fact]
    public async Task A_pass_step_goes_on_from_the_segments_in_its_checkpoint()
    {
        var checkpoint = new BundleRef("listen", 1, "kept");
        _rig.Service.Stored[checkpoint] = new() { ["segments/0001/heard"] = "1\n", ["state/kept"] = "half of 2\n" };
        var step = _rig.Step(
            "listen", """{ find "$ORBITAL_RESUME_DIR" -type f -exec cat {} +; echo "$ORBITAL_SEGMENT until $ORBITAL_UNTIL_S"; } >heard""");

        _rig.Start(step with
        {
            Attempt = 2,
            Pass = new(),
            Segments = [new(-60, -40), new(-30, 0)],
            Checkpoint = new(checkpoint, 50, 1, IsHere: true),
        });

        await _rig.HeardAsync("step.completed", "listen");
        Assert.Equal("1\nhalf of 2\n2 until 70\n3 until 100\n", _rig.Service.Stored[new("listen", 2, "output")]["heard"]);
    }

    [Theory]
    [InlineData("true", "ORBIT")]
    [InlineData("false", "ERROR")]
    public async Task A_hook_carries_a_transition_out_or_fails_it(string hook, string reached)
    {
        _rig.Hooks[Phase.Reconfiguring] = ["/bin/sh", "-c", hook];
        _rig.Service.Answer = new(true, 500, "reconfiguring", "ORBIT");

        _rig.Start();

        var told = _rig.Service.Heard.OfType<Beat>().Select(beat => beat.State).OfType<Phase>();
        await _rig.UntilAsync(() => told.Count() >= 2);
        Assert.Equal(["reconfiguring", reached], told.Take(2).Select(Phases.Word));
    }

    public ValueTask DisposeAsync() => _rig.DisposeAsync();
}
