using OrbitalGrains.Planning.Schedules;
using static OrbitalGrains.Planning.Tests.Scheduling.Planned;

namespace OrbitalGrains.Planning.Tests.Scheduling;

/// <summary>Every plan here has passed the verifier, so these look at what it cannot: whether the planner chose well.</summary>
public sealed class StandardStepTests
{
    [Fact]
    public void Steps_that_share_the_processor_run_side_by_side()
    {
        var plan =
            Of(string.Join(',', Enumerable.Range(0, 7)
                .Select(i => $"{{'id': 'n{i}', 'duration_s': 100, 'requires': {{'compute': {1.0 / 6}, 'power_w': 5}}}}")));

        Assert.Equal([0, 0, 0, 0, 0, 0, 100], plan.Schedule.Placements.Select(placement => placement.StartS).Order());
    }

    [Fact]
    public void Memory_keeps_steps_apart_that_the_processor_could_share()
    {
        const string Large = "'duration_s': 100, 'requires': {'compute': 0.1, 'memory_mb': 3000}";
        Assert.Equal(200, Of($"{{'id': 'a', {Large}}}, {{'id': 'b', {Large}}}").Schedule.EndS);
    }

    [Fact]
    public void Independent_steps_spread_over_the_fleet_and_keep_off_relays()
    {
        var plan =
            Of("{'id': 'a', 'duration_s': 100}, {'id': 'b', 'duration_s': 100}", Train(3, more: i => i == 0 ? "'role': 'relay'," : ""));

        Assert.Equal(["s1", "s2"], new[] { plan.PlaceOf("a"), plan.PlaceOf("b") }.Order());
        Assert.Equal(100, plan.Schedule.LowerBoundS, 1e-3);
    }

    [Fact]
    public void A_small_input_goes_to_a_faster_processor_and_a_large_one_stays()
    {
        var fleet = Train(2, more: i => $"'bus': {{'compute_speed': {1 + (9 * i)}}},");
        Planned With(int outputMb) =>
            Of($"{{'id': 'a', 'duration_s': 1, 'satellite_id': 's0', 'output_mb': {outputMb}}}, "
                + $"{{'id': 'b', 'duration_s': 100, 'depends_on': ['a']}}", fleet);

        Assert.Equal("s1", With(10).PlaceOf("b"));
        Assert.Equal("s0", With(5000).PlaceOf("b"));
    }

    [Fact]
    public void An_either_step_runs_on_board_where_it_shrinks_the_data_and_on_the_ground_where_it_grows_it()
    {
        static string Steps(int inMb, int outMb) => $$"""
            {'id': 'a', 'duration_s': 1, 'output_mb': {{inMb}}},
            {'id': 'b', 'location': 'either', 'duration_s': 1, 'output_mb': {{outMb}}, 'depends_on': ['a']}
            """;

        Assert.Equal("900", Of(Steps(3000, 1)).PlaceOf("b"));
        Assert.Equal("ground", Of(Steps(1, 3000)).PlaceOf("b"));
    }

    [Fact]
    public void A_target_is_taken_by_the_satellite_that_sees_it_first()
    {
        var plan =
            Of("{'id': 'shot', 'duration_s': 20, 'target': {'lat': 45, 'lon': 10}}", "'satellite_id': null, 'walker': 'D:600:53:24/4/1'");

        var target = plan.Mission.Job.Steps[0].Target!;
        var firstS = Enumerable.Range(0, 24).SelectMany(i => plan.Sky.TrajectoryOf(i).PassesOver(target))
            .Where(pass => pass.DurationS >= 20).Min(pass => pass.StartS);
        Assert.Equal(firstS, plan["shot"].StartS, 1e-6);
    }

    [Fact]
    public void Hot_steps_rest_no_longer_than_the_heat_demands()
    {
        var plan =
            Of("{'id': 'a', 'duration_s': 900, 'requires': {'thermal_w': 180}}, "
                + "{'id': 'b', 'duration_s': 900, 'requires': {'thermal_w': 180}, 'depends_on': ['a']}");

        Assert.True(plan["b"].StartS > plan["a"].EndS + 60);
        var sooner = plan["b"] with { Segments = [new(plan["b"].StartS - 1, plan["b"].EndS - 1)] };
        var faults = Planning.Verification.PlanVerifier.Faults(plan.Mission, plan.Sky, Situation.Empty, new([plan["a"], sooner], []));
        Assert.Contains("°C", Assert.Single(faults));
    }

    [Fact]
    public void Branches_are_finished_one_at_a_time_where_storage_holds_only_one()
    {
        var branches = Enumerable.Range(0, 4).Select(i =>
            $"{{'id': 'fill{i}', 'duration_s': 10, 'output_mb': 800}}, {{'id': 'use{i}', 'duration_s': 10, 'depends_on': ['fill{i}']}}");

        Assert.Equal(80, Of(string.Join(',', branches), "'bus': {'storage_mb': 1000}").Schedule.EndS);
    }

    [Fact]
    public void A_large_fleet_is_planned_on_the_part_of_it_that_the_job_needs()
    {
        var plan = Of(
            """
            {'id': 'shot', 'duration_s': 10, 'output_mb': 20, 'target': {'lat': 30, 'lon': -100}},
            {'id': 'far', 'duration_s': 10, 'output_mb': 1, 'depends_on': ['shot'], 'satellite_id': 'walker-17-29'}
            """,
            "'satellite_id': null, 'walker': 'D:550:53:600/20/7'",
            "'options': {'start_time': '2026-03-20T00:00:00Z', 'prediction_hours': 2}");

        Assert.Equal("walker-17-29", plan.PlaceOf("far"));
        Assert.InRange(plan.Schedule.EndS, 20, 300);
    }

    [Fact]
    public void Planning_honours_cancellation()
    {
        var mission = Of("{'id': 'a', 'duration_s': 1}").Mission;

        Assert.Throws<OperationCanceledException>(
            () => Planner.Plan(mission, new Sky(mission.Theatre), new CancellationToken(canceled: true)));
    }

    [Theory]
    [InlineData("'big'|memory|904 MB more", "{'id': 'big', 'duration_s': 1, 'requires': {'memory_mb': 5000}}")]
    [InlineData("'wide'|compute", "{'id': 'wide', 'duration_s': 1, 'requires': {'compute': 2}}")]
    [InlineData("'fat'|storage|44000 MB more", "{'id': 'fat', 'duration_s': 1, 'output_mb': 300000}")]
    [InlineData("'hot'|temperature|over the limit of 70", "{'id': 'hot', 'duration_s': 3000, 'requires': {'thermal_w': 400}}")]
    [InlineData(
        "'thirsty'|battery|under the limit of 20", "{'id': 'thirsty', 'duration_s': 3600, 'requires': {'power_w': 460, 'thermal_w': 1}}")]
    [InlineData("'slow'|40000 s|deadline_orbits to 6.9", "{'id': 'slow', 'duration_s': 40000, 'requires': {'power_w': 1}}")]
    [InlineData("'endless'|6800 s late|horizon", "{'id': 'endless', 'duration_s': 50000, 'requires': {'power_w': 1}}")]
    [InlineData("'pole'|never stands 30° above", "{'id': 'pole', 'duration_s': 1, 'target': {'lat': 89, 'lon': 0}}")]
    [InlineData("'stare'|in view for", "{'id': 'stare', 'duration_s': 2000, 'target': {'lat': 45, 'lon': -100, 'min_elevation_deg': 0}}")]
    [InlineData("'flood'|cannot reach the ground|only about", "{'id': 'flood', 'duration_s': 1, 'output_mb': 250000}")]
    public void A_refusal_names_the_step_and_the_limit(string mentions, string step) => Refused(mentions, step);

    [Fact]
    public void A_satellite_that_cannot_keep_its_own_battery_up_is_named() =>
        Refused("satellite 900|without the step|under the limit", "{'id': 'a', 'duration_s': 1}", "'bus': {'solar_w': 10}");
}
