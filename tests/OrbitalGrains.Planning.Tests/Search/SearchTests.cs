using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Tests.Requests;
using static OrbitalGrains.Planning.Tests.Scheduling.Planned;

namespace OrbitalGrains.Planning.Tests.Search;

/// <summary>Jobs on which one greedy pass goes wrong.</summary>
public sealed class SearchTests
{
    [Fact]
    public void A_free_step_leaves_a_satellite_to_the_step_that_has_no_other()
    {
        var plan = Of("{'id': 'free', 'duration_s': 3000}, {'id': 'pinned', 'duration_s': 2900, 'satellite_id': 's0'}", Train(2));

        Assert.Equal(3000, plan.Schedule.EndS);
    }

    [Fact]
    public void A_long_step_makes_way_for_the_only_pass_over_a_target()
    {
        var below = Of("{'id': 'a', 'duration_s': 1}").Sky.TrajectoryOf(0).SubPointAt(1000);

        var plan = Of(
            $$$"""
            {'id': 'long', 'duration_s': 3000},
            {'id': 'shot', 'duration_s': 20, 'target': {'lat': {{{below.LatDeg}}}, 'lon': {{{below.LonDeg}}} }}
            """,
            "'policy': {'deadline_orbits': 1}");

        Assert.True(plan["shot"].EndS <= plan["long"].StartS);
    }

    [Fact]
    public void Captures_go_down_one_by_one_where_storage_holds_only_one()
    {
        var plan = Of(
            """
            {'id': 'a', 'duration_s': 10, 'output_mb': 600}, {'id': 'b', 'duration_s': 10, 'output_mb': 600},
            {'id': 'merge', 'location': 'ground', 'depends_on': ['a', 'b']}
            """,
            "'bus': {'storage_mb': 700}");

        Assert.Equal(plan.Schedule.Transfers.Min(transfer => transfer.EndS), Math.Max(plan["a"].StartS, plan["b"].StartS));
    }

    [Fact]
    public void A_chain_keeps_off_a_satellite_from_which_its_result_could_never_come_down()
    {
        var plan = Of(
            """
            {'id': 'a', 'duration_s': 10, 'output_mb': 5}, {'id': 'b', 'duration_s': 10, 'output_mb': 5, 'depends_on': ['a']},
            {'id': 'c', 'duration_s': 10, 'output_mb': 5, 'depends_on': ['b']}
            """,
            Sample.Fleet("""
                {'satellite_id': 'equator', 'orbit': {'altitude_km': 500, 'inclination_deg': 0}, 'bus': {'isl_terminals': 0}},
                {'satellite_id': 'polar', 'orbit': {'altitude_km': 500, 'inclination_deg': 90}}
                """),
            "'security': {'allowed_ground_stations': ['gs_svalbard']}");

        Assert.Equal("polar", plan.PlaceOf("a"));
    }

    [Fact]
    public void A_relay_passes_on_more_than_it_can_hold()
    {
        var plan = Of(
            """
            {'id': 'a', 'duration_s': 1, 'output_mb': 1000, 'satellite_id': 's0'},
            {'id': 'b', 'duration_s': 1, 'depends_on': ['a'], 'satellite_id': 's2'}
            """,
            Train(3, more: i => $"'bus': {{'uplink_mbps': 0, 'storage_mb': {(i == 1 ? 100 : 5000)}}},"));

        Assert.InRange(plan.Schedule.EndS, 100, 400);
    }

    [Fact]
    public void A_fan_spreads_over_the_satellites_that_are_linked_and_not_over_those_that_come_first()
    {
        var parts = Enumerable.Range(0, 4).Select(i => $"{{'id': 'p{i}', 'duration_s': 100, 'output_mb': 20}}");
        var fleet = new[] { 0, 90, 180, 185, 190, 195, 270 }.Select(angle =>
            $"{{'satellite_id': 'at{angle}', 'orbit': {{'altitude_km': 600, 'inclination_deg': 53, 'mean_anomaly_deg': {angle}}}}}");

        var plan = Of(string.Join(',', parts) + ", {'id': 'join', 'duration_s': 1, 'depends_on': ['p0', 'p1', 'p2', 'p3']}",
            Sample.Fleet(string.Join(',', fleet)));

        Assert.InRange(plan.Schedule.EndS, 101, 110);
    }

    [Fact]
    public void More_effort_gives_shorter_plans()
    {
        var requests = Enumerable.Range(0, 12)
            .Select(seed => PlanRequest.Read(RandomRequests.Draw(seed, 6, 25), default).Resolve(_ => null).Mission);
        var ratios = requests.Select(mission => EndS(mission, Effort.Normal) / EndS(mission, Effort.Low)).OfType<double>().ToList();

        Assert.True(ratios.Max() <= 1 && ratios.Min() < 0.97, string.Join(' ', ratios));
        Assert.Equal(Effort.High, Sample.Resolve("'options': {'effort': 'High'}").Mission.Effort);

        static double? EndS(Mission mission, Effort effort)
        {
            try
            {
                var job = mission.Job with { Policy = new() { Objective = Jobs.Objective.MinLatency } };
                return Of(mission with { Effort = effort, Job = job }).Schedule.EndS;
            }
            catch (PlanningException)
            {
                return null;
            }
        }
    }

    [Theory]
    [InlineData("'power_w': 45, 'thermal_w': 5", "'6U_cubesat'", 0.9)]
    [InlineData("'power_w': 10, 'thermal_w': 160", "'microsat'", 0.75)]
    public void The_lower_bound_knows_how_long_battery_and_heat_need(string requires, string bus, double least)
    {
        var chain = Enumerable.Range(0, 10).Select(i => $"{{'id': 'n{i}', 'duration_s': 500, 'requires': {{{requires}}}}}");

        var schedule = Of(string.Join(',', chain), $"'bus': {bus}").Schedule;

        Assert.InRange(schedule.LowerBoundS, Math.Max(5500, least * schedule.EndS), schedule.EndS);
    }

    [Fact]
    public void The_lower_bound_knows_the_wait_for_a_contact_between_two_satellites()
    {
        var schedule = Of(
            """
            {'id': 'a', 'duration_s': 1, 'output_mb': 1, 'satellite_id': 's0'},
            {'id': 'b', 'duration_s': 1, 'depends_on': ['a'], 'satellite_id': 's1'}
            """,
            Train(2, spacingDeg: 180)).Schedule;

        Assert.InRange(schedule.LowerBoundS, Math.Max(100, schedule.EndS - 2), schedule.EndS);
    }

    [Fact]
    public void The_lower_bound_knows_how_many_contacts_a_large_output_takes()
    {
        // On opposite sides of the Earth, so all of it must go up over the slow uplink.
        var schedule = Of(
            """
            {'id': 'a', 'duration_s': 1, 'output_mb': 2000, 'satellite_id': 's0'},
            {'id': 'b', 'duration_s': 1, 'depends_on': ['a'], 'satellite_id': 's1'}
            """,
            Train(2, spacingDeg: 180)).Schedule;

        Assert.True(schedule.Transfers[0].Hops.Count > 3);
        Assert.InRange(schedule.LowerBoundS, 0.9 * schedule.EndS, schedule.EndS);
    }
}
