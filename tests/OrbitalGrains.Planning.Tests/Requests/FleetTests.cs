using System.Text;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests;
using static OrbitalGrains.Planning.Tests.Requests.Sample;

namespace OrbitalGrains.Planning.Tests.Requests;

public sealed class FleetTests
{
    private const string Line1 = "1 00005U 26001A   26079.00000000  .00000000  00000-0  00000-0 0    12";
    private const string Line2 = "2 00005  53.0000  10.0000 0001000  20.0000  30.0000 15.00000000    19";
    private const string Doomed = "{'satellite_id': 'low', 'orbit': {'altitude_km': 300, 'eccentricity': 0.04}}";

    [Fact]
    public void Entries_take_their_elements_from_the_catalogue_a_tle_or_an_orbit()
    {
        var entries = $"{{'norad_id': '0900'}}, 901, {{'tle': ['FIVE', '{Line1}', '{Line2}']}}, "
            + "{'name': 'paper', 'orbit': {'altitude_km': 700, 'inclination_deg': 98}, 'role': 'Relay'}";
        var request = Resolve(Fleet(entries));
        var fleet = request.Mission.Theatre.Satellites;
        Assert.Equal([("900", "ALPHA"), ("901", "TWIN"), ("5", "FIVE"), ("paper", "paper")], fleet.Select(s => (s.Id, s.Name)));
        Assert.Equal([false, false, false, true], fleet.Select(s => s.IsRelay));
        Assert.Equal((15, 98, Start), (fleet[2].Elements.MeanMotionRevPerDay, fleet[3].Elements.InclinationDeg, fleet[3].Elements.Epoch));
        Assert.Equal(fleet[0].Elements.PeriodS, request.Mission.DeadlinePeriodS);
        Assert.Empty(request.Warnings);
    }

    [Fact]
    public void An_entrys_bus_replaces_the_fleets()
    {
        var entries = Fleet("{'satellite_id': 900}, {'satellite_id': 901, 'bus': {'isl_terminals': 0, 'uplink_mbps': 0}}");
        var fleet = Resolve($"'bus': {{'class': '6u_cubesat', 'solar_w': 31}}, {entries}").Mission.Theatre.Satellites;
        Assert.Equal(
            [Bus.Classes[0] with { SolarW = 31 }, Bus.Microsat with { IslTerminals = 0, UplinkMbps = 0 }], fleet.Select(s => s.Bus));
    }

    [Fact]
    public void A_walker_fleet_of_the_largest_size_needs_no_catalogue()
    {
        var request = PlanRequest.Read(Encoding.UTF8.GetBytes(Body("'satellite_id': null, 'walker': 'D:550:53:20000/100/1'")), Start);
        Assert.Empty(request.CatalogNumbers);
        Assert.Equal("walker-99-199", request.Resolve(_ => null).Mission.Theatre.Satellites[^1].Id);
    }

    [Theory]
    [InlineData("'satellite_id': null", "901,902")]
    [InlineData("", "900")]
    public void The_default_fleet_stands_in_only_where_the_request_names_none(string changes, string ids)
    {
        var request = PlanRequest.Read(Encoding.UTF8.GetBytes(Body(changes)), Start, ["901", "902", "901"]).Resolve(Catalog);
        Assert.Equal(ids.Split(','), request.Mission.Theatre.Satellites.Select(s => s.Id));
        Assert.Empty(request.Warnings);
    }

    [Theory]
    [InlineData("'A0001'", "100001")]
    [InlineData("100001", "100001")]
    [InlineData("{'satellite_id': 'A0001', 'orbit': {'altitude_km': 550, 'inclination_deg': 53}}", "A0001")]
    public void An_Alpha_5_id_means_its_catalogue_number_unless_it_is_an_entry_s_own(string entry, string id)
    {
        var body = Body($"{Fleet(entry)}, {Steps("{'id': 'only', 'duration_s': 10, 'satellite_id': 'a0001'}")}");

        var mission = PlanRequest.Read(Encoding.UTF8.GetBytes(body), Start).Resolve(number => Catalog(number - 100_001 + 900)).Mission;

        Assert.Equal(id, mission.Theatre.Satellites.Single().Id);
        Assert.Equal([id], mission.Job.Steps.Single().EligibleSatellites);
    }

    [Theory]
    [InlineData("'satellite_id': 25544", "nominal_orbit", "25544")]
    [InlineData("'options': {'start_time': '2026-04-04'}", "stale_elements", "900|15 days")]
    [InlineData("'options': null", "default_start_time", "2026-03-20T00:00:00Z")]
    [InlineData("'bus': null", "default_bus", "microsat")]
    [InlineData("'satellite_id': null, 'satellite_ids': [900, '00900']", "repeated_satellite", "satellite_ids[1]")]
    [InlineData($"'satellite_id': null, 'fleet': [900, {Doomed}]", "decayed", "low")]
    [InlineData("'satellite_id': null, 'fleet': [{'satellite_id': 900, '_require_landing_after': 'Ghost'}]", "unknown_peer", "Ghost")]
    public void What_the_sender_should_know_is_a_warning(string changes, string code, string mentions) =>
        WarnsOnce(changes, code, mentions);

    [Theory]
    [InlineData("'satellite_id': null", "satellite_id is missing|walker")]
    [InlineData("'walker': 'D:550:53:4/2/1'", "walker is given beside satellite_id")]
    [InlineData("'satellite_id': null, 'fleet_id': 'live'", "fleet_id|Send the fleet itself")]
    [InlineData("'satellite_id': null, 'satellite_ids': []", "one or more")]
    [InlineData("'satellite_id': null, 'satellite_ids': [7, 900, 8]", "7, 8|import")]
    [InlineData("'satellite_id': 'ISS'", "\"ISS\"|catalogue number")]
    [InlineData("'satellite_id': null, 'walker': 'D:550:53:7/2/1'", "walker|multiple of 2")]
    [InlineData("'satellite_id': null, 'walker': 'D:550:53:20001/1/0'", "20000")]
    [InlineData("'bus': {'battery_wh': 0}", "bus.battery_wh is 0")]
    [InlineData("'bus': {'compute_speed': 1e4}", "0.001 to 1000")]
    [InlineData("'bus': {'isl_terminals': 1.5}", "whole number")]
    [InlineData("'options': {'prediction_hours': 169}", "prediction_hours is 169|168")]
    [InlineData("'options': {'start_time': '01/02/2026'}", "start_time|2026-07-24T00:00:00Z")]
    [InlineData("'options': 12", "options is 12|an object")]
    [InlineData("'options': {'ground_stations': [{'id': 'a', 'lat': 91, 'lon': 0}]}", "ground_stations[0].lat|station \"a\"")]
    [InlineData("'options': {'ground_stations': [{'id': 'Ground', 'lat': 0, 'lon': 0}]}", "ground_stations[0].id")]
    [InlineData("'options': {'ground_stations': [{'id': 900, 'lat': 0, 'lon': 0}]}", "so has a ground station")]
    public void A_wrong_fleet_or_option_is_one_fault(string changes, string mentions) => Assert.Single(Refused(changes, mentions).Faults);

    [Theory]
    [InlineData("{'satellite_id': 900}, {'norad_id': '900'}", "fleet[1]|fleet[0]")]
    [InlineData("{'satellite_id': 'ground', 'orbit': {'altitude_km': 500}}", "keeps for the ground")]
    [InlineData("{'satellite_id': 'a', 'orbit': {}}", "altitude_km|missing")]
    [InlineData($"{{'tle': ['{Line1}']}}", "two lines")]
    [InlineData($"{{'tle': ['{Line2}', '{Line1}']}}", "fleet[0].tle|TLE line 1")]
    [InlineData("{'satellite_id': 900, 'role': 'none', '_role': 'essential'}", "fleet[0].role|_role")]
    [InlineData("{'satellite_id': 900, '_role': 'boss'}", "boss|essential")]
    [InlineData("{'satellite_id': 900, '_require_starting_after': 'alpha'}", "ALPHA|itself")]
    [InlineData("{'satellite_id': 900, '_require_reconfiguring_after': 901}, 901", "condition on reconfiguring")]
    [InlineData("{'satellite_id': 900, '_conditions': {'require_run_after': 901}}, 901", "condition on run")]
    [InlineData("{'satellite_id': 900, '_require_starting_after': 'twin'}, 901, 902", "twin|901, 902")]
    [InlineData(
        "{'satellite_id': 900, '_require_launching_after': 'twin'}, {'satellite_id': 901, '_require_launching_after': 900}",
        "launching: ALPHA → TWIN → ALPHA")]
    public void A_wrong_entry_is_one_fault(string entries, string mentions) => Assert.Single(Refused(Fleet(entries), mentions).Faults);

    [Theory]
    [InlineData("'_role': 'TRANSIENT', '_require_stopping_after': ['twin'], '_conditional_transition_timeout': 5")]
    [InlineData("'role': 'transient', '_conditions.require_stopping_after': 'twin', '_conditions.transition_timeout': '5'")]
    [InlineData("'_autonomy': {'role': 'Transient'}, '_conditions': {'require_stopping_after': 'twin', 'transition_timeout': 5}")]
    public void Autonomy_keys_read_alike_in_every_spelling(string keys)
    {
        var peer = "{'satellite_id': 901, '_require_starting_after': '00900'}";
        var request = Resolve(Fleet($"{{'satellite_id': 900, 'contact': 'ground_passes', {keys}}}, {peer}"));
        var (first, second) = (request.Mission.Theatre.Satellites[0].Autonomy, request.Mission.Theatre.Satellites[1].Autonomy);
        Assert.Equal((Role.Transient, Contact.GroundPasses, 5), (first.Role, first.Contact, first.ConditionTimeoutS));
        Assert.Equal(
            [new(Transition.Stopping, "twin"), new Condition(Transition.Starting, "900")], first.Conditions.Concat(second.Conditions));
        Assert.Empty(request.Warnings);
    }

    [Theory]
    [InlineData("2026-03-20T12:30:00Z")]
    [InlineData("2026-03-20t12:30:00.000000000z")]
    [InlineData("2026-03-20 12:30:00 UTC")]
    [InlineData("2026/3/20 12:30")]
    [InlineData("2026-03-20T07:30:00-0500")]
    [InlineData("2026-03-20 14:30:00+02")]
    [InlineData("20260320T123000Z")]
    public void A_start_is_read_in_its_usual_spellings(string time) =>
        Assert.Equal(Start.AddHours(12.5), Resolve($"'options': {{'start_time': '{time}'}}").Mission.Theatre.Start);

    [Fact]
    public void Stations_take_the_requests_mask_unless_they_have_their_own()
    {
        var stations =
            "[{'id': 'a', 'lat': 1, 'lon': 2}, {'id': 'b', 'lat': 3, 'lon': 4, 'alt_m': 5, 'min_elevation_deg': 6, 'antennas': 7}]";
        Assert.Equal(
            [new("a", "a", new(1, 2, 0, 20)), new GroundStation("b", "b", new(3, 4, 5, 6), 7)],
            Resolve($"'options': {{'min_elevation_deg': 20, 'ground_stations': {stations}}}").Mission.Theatre.Stations);
        Assert.Contains(new("gs_cape_town", "Cape Town", new(-33.9, 18.4, 0, 5)), Resolve().Mission.Theatre.Stations);
    }

    [Fact]
    public void A_decayed_satellite_leaves_the_fleet_and_the_steps_but_still_sets_the_deadline()
    {
        var steps = Steps("{'id': 'a', 'eligible_satellites': ['low', 900]}, {'id': 'b', 'location': 'either', 'satellite_id': 'low'}");
        var mission = Resolve($"{Fleet($"{Doomed}, 900")}, {steps}").Mission;
        Assert.Equal("900", mission.Theatre.Satellites.Single().Id);
        Assert.Equal(["900"], mission.Job.Steps[0].EligibleSatellites);
        Assert.Equal(StepLocation.Ground, mission.Job.Steps[1].Location);
        Assert.Equal(5431, mission.DeadlinePeriodS, tolerance: 1);
    }

    [Theory]
    [InlineData(Doomed, "", "whole fleet has decayed")]
    [InlineData($"{Doomed}, 900", ", 'satellite_id': 'low'", "\"needy\" needs a satellite that has decayed")]
    [InlineData($"{Doomed}, 900", ", '_require_starting_after': 'LOW'", "\"needy\" needs a satellite that has decayed")]
    public void There_is_no_plan_without_a_decayed_satellite_that_is_needed(string entries, string need, string mention)
    {
        var error = Assert.Throws<PlanningException>(() => Resolve($"{Fleet(entries)}, {Steps($"{{'id': 'needy'{need}}}")}"));
        Assert.Contains(mention, error.Message);
    }
}
