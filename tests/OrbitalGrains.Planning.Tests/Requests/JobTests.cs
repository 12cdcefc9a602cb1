using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests;
using static OrbitalGrains.Planning.Tests.Requests.Sample;

namespace OrbitalGrains.Planning.Tests.Requests;

public sealed class JobTests
{
    [Theory]
    [InlineData("'name': null", 60, 0)]
    [InlineData("'location': 'either'", 60, 0)]
    [InlineData("'location': 'ground'", 0, 0)]
    [InlineData("'compute_s': 5, 'duration_s': '5', 'output_mb': 7", 5, 7)]
    [InlineData("'input_mb': 200, 'data_reduction_ratio': 0.25", 60, 50)]
    [InlineData("'input_data_mb': 200, 'data_reduction_ratio': 0.25, 'output_data_mb': 3", 60, 3)]
    [InlineData("'output_data_mb': 1e-12", 60, 1e-6)]
    public void Duration_and_output_follow_their_defaults_and_aliases(string fields, double durationS, double outputMb) =>
        Assert.Equal((durationS, outputMb), (Step(fields).DurationS, Step(fields).OutputDataMb));

    [Fact]
    public void Heat_follows_power_and_needs_beyond_the_bus_are_left_to_the_planner() =>
        Assert.Equal(
            new Requirements(55, 2, 55, 99_999, 0), Step("'requires': {'power_w': 55, 'compute': 2, 'memory_mb': 99999}").Requires);

    [Fact]
    public void A_target_keeps_a_step_on_board_and_a_name_becomes_an_id()
    {
        var step = Step("'location': 'either', 'target': {'lat': 1, 'lon': 2}, 'eligible_satellites': ['alpha', '00900']");
        Assert.Equal((StepLocation.Onboard, new(1, 2, 0, 30)), (step.Location, step.Target));
        Assert.Equal(["900"], step.EligibleSatellites);
    }

    [Fact]
    public void Each_primitive_has_its_terms()
    {
        Assert.Equal(
            new EclipseTerms { EnergyBudgetWh = 0.1, Policy = EclipsePolicy.Conservative, MinBatterySoc = 0.4, Priority = -2 },
            Step("'type': 'Eclipse', 'energy_budget_wh': 0.1, 'eclipse_policy': 'conservative', 'min_battery_soc': 0.4, 'priority': -2")
                .Eclipse);
        Assert.Equal(0.2, Step("'type': 'eclipse', 'min_battery_soc': 0.1").Eclipse!.MinBatterySoc);
        Assert.Equal(
            new PassTerms(MergeStrategy.Latest, 3, 120),
            Step("'type': 'pass', 'merge_strategy': 'latest', 'max_segments': 3, 'min_pass_duration_s': 120").Pass);
        Assert.Equal("sum", Step("'type': 'pass', 'merge_strategy': 'reduce', 'reduce_handler': 'sum'").Pass!.ReduceHandler);

        var window = Step("'type': 'window', 'min_tier': 'standard', 'quality_tiers': {'minimal': {}, 'enhanced': {'compute_s': 9}}")
            .Window!;
        Assert.Equal(
            (Tier.Enhanced, new Work(9, 1024, 120)), (window.PreferredTier, window.Tiers[window.AllowedTiersBestFirst().Single()]));
        Assert.Equal(new Work(360, 2048, 300), Step("'type': 'window'").WorkAt(Tier.Maximum));
    }

    [Theory]
    [InlineData("{'id': 'a', 'duration_s': 9, 'type': 'pass', 'handler': 'h', 'merge_strategy': 'reduce'}", "no_reduce_handler", "merge")]
    [InlineData("{'id': 'a', 'duration_s': 9, 'type': 'pass', 'reduce_handler': 'sum'}", "ignored_field", "reduce_handler")]
    [InlineData("{'id': 'a'}, {'id': 'b'}, {'id': 'c', 'location': 'ground'}", "default_duration", "step \"a\"|60 s|1 more")]
    [InlineData("{'id': 'a', 'compute_s': 1, 'input_mb': 5}", "default_output", "data_reduction_ratio|0 MB")]
    [InlineData("{'id': 'a', 'type': 'window'}", "default_tiers", "minimal 30/256/10")]
    [InlineData("{'id': 'a', 'type': 'window', 'quality_tiers': {'minimal': {'compute_s': 1}}}", "default_tier_figure", "256|1 more")]
    [InlineData("{'id': 'a', 'compute_s': 1, 'type': 'eclipse', 'min_battery_soc': 0.1}", "min_battery_soc_raised", "0.1|0.2")]
    [InlineData("{'id': 'a', 'compute_s': 1, 'type': 'eclipse', 'eclipse_policy': 'aggressive'}", "aggressive_eclipse_policy", "0.3")]
    [InlineData("{'id': 'a', 'compute_s': 1, 'energy_budget_wh': 5}", "ignored_field", "energy_budget_wh|type eclipse")]
    [InlineData("{'id': 'a', 'location': 'ground', 'satellite_id': 900}", "ignored_field", "satellite_id|ground")]
    [InlineData("{'id': 'a', 'compute_s': 1, '_require_starting_after': 'ghost'}", "unknown_peer", "ghost")]
    public void Each_kind_of_warning_is_told_once(string steps, string code, string mentions) => WarnsOnce(Steps(steps), code, mentions);

    [Theory]
    [InlineData("'duration_s': 'NaN'", "duration_s (step \"a\") is \"NaN\"")]
    [InlineData("'duration_s': 1e999", "1e999|100000000")]
    [InlineData("'duration_s': '1,5'", "decimal point")]
    [InlineData("'duration_s': 1, 'compute_s': 2", "compute_s|duration_s")]
    [InlineData("'output_mb': 2e9", "output_mb|1000000000")]
    [InlineData("'input_mb': 1e9, 'data_reduction_ratio': 2", "data_reduction_ratio")]
    [InlineData("'deliver': 'maybe'", "true or false")]
    [InlineData("'depends_on': 'ghost'", "depends_on|ghost")]
    [InlineData("'depends_on': ['a']", "a → a")]
    [InlineData("'location': 'ground', 'type': 'pass'", "location|type pass")]
    [InlineData("'location': 'ground', 'target': {'lat': 0, 'lon': 0}", "location|target")]
    [InlineData("'target': 'Paris'", "target|an object")]
    [InlineData("'satellite_id': 901", "901|(900)")]
    [InlineData("'checkpoint_interval_s': 0.001", "0.006|10000")]
    [InlineData("'_require_landing_after': 900", "only on starting")]
    [InlineData("'type': 'eclipse', 'min_battery_soc': 30", "min_battery_soc|30% is 0.3")]
    [InlineData("'type': 'eclipse', 'energy_budget_wh': 0.9, 'requires': {'power_w': 60}", "at least 1 Wh")]
    [InlineData("'type': 'eclipse', 'energy_budget_wh': 1, 'duration_s': 0", "takes no time")]
    [InlineData("'type': 'eclipse', 'energy_budget_wh': 1e9", "1000000 W")]
    [InlineData("'type': 'window', 'quality_tiers': {}", "holds no tier")]
    [InlineData("'type': 'window', 'min_tier': 'maximum', 'preferred_tier': 'standard'", "min_tier|leaves no tier")]
    [InlineData("'type': 'pass', 'max_segments': 0", "max_segments|from 1")]
    public void A_wrong_field_of_a_step_is_one_fault(string fields, string mentions) =>
        Assert.Single(Refused(Steps($"{{'id': 'a', {fields}}}"), mentions).Faults);

    [Theory]
    [InlineData("'custom_job': null", "custom_job is missing|split-learning")]
    [InlineData("'preset_id': 'split-learning'", "preset_id is given beside custom_job")]
    [InlineData("'custom_job': null, 'preset_id': 'mining'", "mining|split-learning")]
    [InlineData("'custom_job': {'steps': []}", "steps is an empty list")]
    [InlineData("'custom_job': {'steps': [{'name': 'x'}]}", "steps[0].id is missing")]
    [InlineData("'custom_job': {'steps': [{'id': 1}, {'id': '1'}]}", "steps[1]|same id|steps[0]")]
    [InlineData("'custom_job': {'steps': [{'id': 'hen', 'depends_on': 'egg'}, {'id': 'egg', 'depends_on': 'hen'}]}", "hen → egg → hen")]
    [InlineData("'policy': {'min_delivery_confidence': 1}", "min_delivery_confidence|below 1")]
    [InlineData("'security': {'allowed_ground_stations': ['gs_moon']}", "gs_moon|gs_svalbard")]
    [InlineData("'satellite_id': null, 'fleet': [{'satellite_id': 900, 'role': 'relay'}]", "\"only\"|relay")]
    public void A_wrong_job_is_one_fault(string changes, string mentions) => Assert.Single(Refused(changes, mentions).Faults);

    [Fact]
    public void A_step_cannot_be_pinned_to_relays() =>
        Refused(
            $"{Fleet("900, {'satellite_id': 901, 'role': 'relay'}")}, {Steps("{'id': 'a', 'satellite_id': 901}")}", "only relays (901)");

    [Fact]
    public void The_requests_policy_and_security_override_the_jobs_field_by_field()
    {
        var job = Resolve("""
            'custom_job': {'steps': {'id': 'a'}, 'policy': {'objective': 'min_energy', 'deadline_orbits': 2},
                           'security': {'encryption': 'AES-128'}},
            'policy': {'deadline_orbits': 3}, 'security': {'allowed_ground_stations': ['GS_Troll']}
            """).Mission.Job;
        Assert.Equal(new Policy { Objective = Objective.MinEnergy, DeadlineOrbits = 3 }, job.Policy);
        Assert.Equal((Encryption.Aes128, "gs_troll"), (job.Security.Encryption, job.Security.AllowedGroundStations!.Single()));
    }

    [Fact]
    public void A_chain_of_ten_thousand_steps_is_read_and_a_longer_or_closed_one_is_refused()
    {
        Assert.Equal(10_000, Resolve(Chain(10_000, last: "null")).Mission.Job.Steps.Count);
        Refused(Chain(10_001, last: "null"), "at most 10000");
        Refused(Chain(10_000, last: "0"), "0 → 1 → 2|(9970 more) → 0");

        static string Chain(int count, string last) =>
            Steps(
                string.Join(',', Enumerable.Range(0, count).Select(i => $"{{'id': {i}, 'depends_on': {(i + 1 < count ? i + 1 : last)}}}")));
    }

    [Fact]
    public void Separate_cycles_are_each_told_and_a_diamond_is_none()
    {
        Assert.Equal([[1, 2], [3]], Cycles.In([[1], [2], [1], [3]]));
        Assert.Empty(Cycles.In([[1, 2], [3], [3], []]));
    }
}
