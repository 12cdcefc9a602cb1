using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.StepRules;
using static OrbitalGrains.Planning.Tests.Scheduling.Planned;

namespace OrbitalGrains.Planning.Tests.Scheduling;

public sealed class PrimitiveTests
{
    private static readonly IReadOnlyList<Interval> Eclipses = Of("{'id': 'a', 'duration_s': 1}").Sky.TrajectoryOf(0).Eclipses;
    private static readonly Interval Night = Eclipses.First(eclipse => eclipse.StartS > 400);

    private static int EclipseOf(Planned plan, string step) => Eclipses.ToList().FindIndex(eclipse => eclipse.EndS > plan[step].StartS);

    private static string After(double readyS, string step) =>
        $"{{'id': 'wait', 'location': 'ground', 'duration_s': {readyS}}}, {{'id': 'it', 'depends_on': ['wait'], {step}}}";

    [Theory]
    [InlineData("conservative", 1)]
    [InlineData("balanced", 2)]
    [InlineData("aggressive", 3)]
    public void The_policy_decides_how_many_steps_share_an_eclipse(string policy, int sharing)
    {
        var steps = Enumerable.Range(0, 3).Select(i =>
            $"{{'id': 'n{i}', 'type': 'eclipse', 'duration_s': 60, 'energy_budget_wh': 100, 'eclipse_policy': '{policy}'}}");
        var plan = Of(string.Join(',', steps), "'bus': {'initial_soc': 1, 'solar_w': 500, 'base_load_w': 5}");

        Assert.Equal(sharing, Enumerable.Range(0, 3).CountBy(i => EclipseOf(plan, $"n{i}")).Max(count => count.Value));
    }

    [Fact]
    public void The_higher_priority_gets_the_earlier_eclipse_even_behind_a_parent()
    {
        const string Hungry = "'type': 'eclipse', 'duration_s': 60, 'energy_budget_wh': 100, 'eclipse_policy': 'conservative'";
        var plan = Of($$"""
            {'id': 'low', 'priority': 1, {{Hungry}}}, {'id': 'long', 'duration_s': 900, 'depends_on': ['low'], 'location': 'ground'},
            {'id': 'prepare', 'duration_s': 1}, {'id': 'high', 'priority': 5, 'depends_on': ['prepare'], {{Hungry}}}
            """);

        Assert.True(EclipseOf(plan, "high") < EclipseOf(plan, "low"));
        Assert.Contains("conservative policy allows", plan["low"].Deferrals[^1].Reason);
    }

    [Fact]
    public void An_eclipse_step_waits_until_the_battery_can_keep_its_floor()
    {
        var plan = Of("{'id': 'it', 'type': 'eclipse', 'duration_s': 60, 'min_battery_soc': 0.8}", "'bus': {'initial_soc': 0.4}");

        Assert.True(plan["it"].Deferrals.Count >= 2);
        Assert.All(plan["it"].Deferrals, deferral => Assert.Contains("min_battery_soc", deferral.Reason));
    }

    [Theory]
    [InlineData(400, Tier.Maximum)]
    [InlineData(359, Tier.Enhanced)]
    [InlineData(100, Tier.Standard)]
    [InlineData(31, Tier.Minimal)]
    public void A_window_step_takes_the_highest_tier_that_fits_before_nightfall(double leftS, Tier tier)
    {
        var placement = Of(After(Night.StartS - leftS, "'type': 'window'"))["it"];

        Assert.Equal((tier, Night.StartS - leftS), (placement.Tier, placement.StartS));
    }

    [Theory]
    [InlineData(20, "minimal")]
    [InlineData(100, "enhanced")]
    public void A_window_step_moves_on_when_its_least_tier_does_not_fit_and_the_night_rules_out_the_maximum(double leftS, string minTier)
    {
        var placement = Of(After(Night.StartS - leftS, $"'type': 'window', 'min_tier': '{minTier}'"))["it"];

        Assert.Equal(Tier.Enhanced, placement.Tier);
        Assert.Equal(Night.StartS, placement.StartS, 0.1);
        Assert.Contains($"{leftS} s of the window are left", Assert.Single(placement.Deferrals).Reason);
    }

    [Fact]
    public void The_bus_and_the_preference_cap_the_tier()
    {
        Assert.Equal(Tier.Standard, Of(After(Night.EndS + 1, "'type': 'window'"), "'bus': {'memory_mb': 600}")["it"].Tier);
        Assert.Equal(Tier.Enhanced, Of(After(Night.EndS + 1, "'type': 'window', 'preferred_tier': 'enhanced'"))["it"].Tier);
    }

    [Theory]
    [InlineData("min_latency")]
    [InlineData("min_energy")]
    public void No_objective_seeks_the_satellite_that_forces_a_lower_tier(string objective)
    {
        var fleet = Train(2, more: i => $"'bus': {{'memory_mb': {(i == 0 ? 300 : 4096)}}},");

        Assert.Equal("s1", Of("{'id': 'it', 'type': 'window'}", fleet, $"'policy': {{'objective': '{objective}'}}").PlaceOf("it"));
    }

    [Fact]
    public void Fewer_segments_make_a_pass_step_wait_for_longer_passes()
    {
        var free = Of("{'id': 'it', 'type': 'pass', 'duration_s': 1200}")["it"];
        var limited = Of("{'id': 'it', 'type': 'pass', 'duration_s': 1200, 'max_segments': 2}")["it"];

        Assert.True(free.Segments.Count > 2);
        Assert.Equal(2, limited.Segments.Count);
        Assert.True(limited.EndS >= free.EndS);
    }

    [Fact]
    public void Overlapping_passes_count_once_when_segments_are_chosen()
    {
        Interval[] passes = [new(0, 100), new(90, 400), new(350, 500), new(1000, 1300)];

        Assert.Equal([new(90, 400), new(400, 500)], SegmentChoice.Soonest(passes, 405, 2).Chosen!);
        Assert.Equal([new(90, 400), new(1000, 1300)], SegmentChoice.Soonest(passes, 420, 2).Chosen!);
        Assert.Equal((null, 610), SegmentChoice.Soonest(passes, 700, 2));
    }

    [Theory]
    [InlineData("longest eclipse", "'type': 'eclipse', 'duration_s': 3000")]
    [InlineData("300 Wh|balanced policy allows 260 Wh", "'type': 'eclipse', 'duration_s': 60, 'energy_budget_wh': 300")]
    [InlineData("longest window", "'type': 'window', 'quality_tiers': {'minimal': {'compute_s': 9000, 'memory_mb': 1, 'output_mb': 0}}")]
    [InlineData("max_segments at 1", "'type': 'pass', 'duration_s': 900, 'max_segments': 1")]
    [InlineData("min_pass_duration_s", "'type': 'pass', 'duration_s': 10, 'min_pass_duration_s': 2000")]
    [InlineData("together holds", "'type': 'pass', 'duration_s': 30000")]
    public void A_refusal_names_the_term_that_binds(string mentions, string step) => Refused($"'it'|{mentions}", $"{{'id': 'it', {step}}}");
}
