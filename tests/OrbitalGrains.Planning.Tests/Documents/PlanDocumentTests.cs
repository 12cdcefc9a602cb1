using System.Text.Json;
using System.Text.Json.Nodes;
using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Tests.Requests;
using OrbitalGrains.Planning.Tests.Verification;
using static OrbitalGrains.Planning.Tests.Verification.Scene;

namespace OrbitalGrains.Planning.Tests.Documents;

public sealed class PlanDocumentTests
{
    [Fact]
    public void A_plan_is_written_with_the_names_of_the_api_and_can_be_read_back()
    {
        var text = Written(DocumentOf(Scenes.Pipeline()));
        var plan = JsonNode.Parse(text)!;
        Assert.Equal(
            "id created_at version warnings job satellites orbital_environment placement_decisions plan transfer_schedule error_budget "
            + "security_summary critical_path",
            Names(plan));
        Assert.Equal("""{"prediction_start":"2026-03-20T00:00:00Z","prediction_hours":12}""", plan["orbital_environment"]!.ToJsonString());
        Assert.Equal(
            """{"step_id":"make","location":"onboard","satellite_id":"a","start_offset_s":0,"duration_s":10,"quality_tier":null}""",
            plan["plan"]!["segments"]![0]!.ToJsonString());

        var transfers = plan["transfer_schedule"]!["transfers"]!;
        Assert.Equal("kind from to start_offset_s duration_s data_mb", Names(transfers[1]!["hops"]![0]!));
        Assert.EndsWith("data_mb distance_km quality bandwidth_mbps latency_ms", Names(transfers[0]!["hops"]![0]!));
        Assert.Contains("MEAN_MOTION", Names(plan["satellites"]![0]!["elements"]!));
        Assert.Contains("thermal_c_per_w", Names(plan["satellites"]![0]!["bus"]!));
        Assert.Equal(text, Written(JsonSerializer.Deserialize<PlanDocument>(text, Json.Options)));

        static string Names(JsonNode node) => string.Join(' ', node.AsObject().Select(field => field.Key));
    }

    [Fact]
    public void The_figures_add_up_as_they_are_written()
    {
        var plan = DocumentOf(Scenes.Pipeline());
        var (sending, hops) = (plan.TransferSchedule, plan.TransferSchedule.Transfers[0].Hops);
        Assert.Equal(["a", "relay", "b"], plan.Satellites.Select(s => s.Id));
        Assert.Equal([("t1", "a", "b"), ("t2", "b", "ground"), ("t3", "b", "ground")], sending.Transfers.Select(t => (t.Id, t.From, t.To)));
        Assert.Equal(
            (27.375, 0, 1, "home"), (sending.TotalDownlinkMb, sending.TotalUplinkMb, sending.PassesUsed, sending.Transfers[1].Hops[0].To));
        Assert.Equal((90, 5, 109.5), (plan.Plan.TotalComputeS, plan.Plan.TotalGroundS, sending.Transfers[0].TotalTransferMb));
        Assert.Equal((6.25, 2.5), (plan.ErrorBudget.TotalFecOverheadMb, plan.ErrorBudget.TotalRetransmissionReserveMb));
        Assert.All(
            hops.Zip(hops.Skip(1)), h => Assert.Equal(h.First.StartOffsetS + h.First.DurationS, h.Second.StartOffsetS, tolerance: 1e-9));
        Assert.Equal(plan.Plan.Segments[^1].StartOffsetS + 5, plan.Plan.TotalDurationS, tolerance: 1e-9);

        // Ten degrees of an orbit of 6,928 km.
        Assert.Equal(1208, hops[0].DistanceKm!.Value, tolerance: 3);
        Assert.Equal((85.5, 6.0), (Math.Round(hops[0].BandwidthMbps!.Value, 1), Math.Round(hops[0].LatencyMs!.Value, 1)));
    }

    [Fact]
    public void A_fleet_of_one_comes_with_its_windows_and_passes()
    {
        var plan = DocumentOf(new Scene(Sample.Resolve()).With([Run(0, 0, 0, 10)]));
        var sky = plan.OrbitalEnvironment;
        Assert.Equal(("ALPHA", 900, 600), (plan.Satellite!.Name, plan.Satellite.NoradId, plan.Satellite.AltitudeKm));
        Assert.Equal(43_200, sky.Windows!.Sum(window => window.DurationS), tolerance: 1e-7);
        Assert.InRange(sky.EclipseFraction!.Value, 0.3, 0.4);
        Assert.Equal(sky.Summary!.TotalPasses, sky.GroundPasses!.Count);
        Assert.Equal("Runs on 900, the only satellite; it starts at once.", plan.PlacementDecisions[0].Reason);
    }

    [Fact]
    public void The_job_can_be_sent_again_and_is_then_the_same_with_no_warning()
    {
        var first = Sample.Resolve("'security': {'allowed_ground_stations': 'gs_troll', 'key_rotation_orbits': 3}, " + Sample.Steps("""
            {'id': 'a', 'input_mb': 10, 'data_reduction_ratio': 0.1, 'target': {'lat': 1, 'lon': 2}, 'satellite_id': 'alpha'},
            {'id': 'b', 'type': 'eclipse', 'energy_budget_wh': 0.1, 'min_battery_soc': 0.1, '_require_starting_after': 900},
            {'id': 'c', 'type': 'eclipse', 'priority': 2, 'retry_policy': 'fail', 'handler': 'h'},
            {'id': 'd', 'type': 'window', 'preferred_tier': 'enhanced', 'checkpoint_interval_s': 10},
            {'id': 'e', 'type': 'pass', 'max_segments': 2, 'deliver': false},
            {'id': 'f', 'location': 'ground', 'depends_on': ['a', 'd']}
            """));
        var again = Sample.Resolve($"'custom_job': {Written(JobDocument.Of(first.Mission.Job))}");
        Assert.Empty(again.Warnings);
        Assert.Equal(Filled(first.Mission.Job), Filled(again.Mission.Job));

        static string Filled(Job job) =>
            Written(
                job with { Steps = [.. job.Steps.Select(s => s.Window is null ? s with { CheckpointMb = s.CheckpointMbAt(null) } : s)] });
    }

    [Theory]
    [InlineData(1, "on b, chosen for the objective balanced; it starts as soon as the output of make arrives.")]
    [InlineData(2, "on b, the only eligible satellite; it is ready at once and spends 80.5 s waiting for work to end.")]
    [InlineData(3, "on the ground, as the job asks; it starts as soon as the output of work arrives.")]
    public void A_reason_says_why_a_step_is_there_and_what_it_waited_for(int step, string reason) =>
        Assert.Equal($"Runs {reason}", DocumentOf(Scenes.Pipeline()).PlacementDecisions[step].Reason);

    [Fact]
    public void A_reason_tells_of_the_sky_and_of_what_was_passed_over()
    {
        var scene = Scenes.Primitives().WithPlacement(0, p => p with { Deferrals = [new(new(5, 9), "too little energy")] });
        var reasons = DocumentOf(scene).PlacementDecisions.Select(decision => decision.Reason).ToList();
        Assert.Contains(
            "waiting for an eclipse with time and energy enough (1 passed over, the first at 5 s: too little energy)", reasons[0]);
        Assert.Contains("at its preferred tier, maximum", reasons[1]);
        Assert.Contains("in 2 segments", reasons[2]);
        Assert.Contains("waiting for the target", reasons[3]);
    }

    [Fact]
    public void The_critical_path_follows_inputs_transfers_and_a_busy_processor()
    {
        var queue = Of("{'id': 'x', 'duration_s': 50}, {'id': 'y', 'duration_s': 20}, {'id': 'z', 'duration_s': 30}")
            .With([Run(0, A, 0, 50), Run(1, A, 50, 20), Run(2, B, 0, 30)]);
        Assert.Equal(("make work file", Bottleneck.LinkWait), PathOf(Scenes.Pipeline()));
        Assert.Equal(("talk", Bottleneck.PassWait), PathOf(Scenes.Primitives()));
        Assert.Matches(@"^([\d.]+) s of .* talk accounts for \1 s", DocumentOf(Scenes.Primitives()).CriticalPath.Explanation);
        Assert.Equal(("x y", Bottleneck.BusyProcessor), PathOf(queue));
        Assert.Equal(
            "50 s of the 70 s go to waiting for a busy processor; x accounts for 50 s of that.",
            DocumentOf(queue).CriticalPath.Explanation);

        static (string, Bottleneck) PathOf(Scene scene) =>
            (string.Join(' ', DocumentOf(scene).CriticalPath.Steps), DocumentOf(scene).CriticalPath.Bottleneck);
    }

    // An hour of sunlight brings back about 105 Wh, and the base load takes 27 Wh of that in the dark.
    [Theory]
    [InlineData(100, true)]
    [InlineData(50, false)]
    public void An_eclipse_step_that_the_next_sunlight_does_not_make_up_for_gives_a_warning(double budgetWh, bool warns)
    {
        var scene = Scenes.Primitives().WithStep(0, step => step with { Eclipse = step.Eclipse! with { EnergyBudgetWh = budgetWh } });
        Assert.Equal(warns, DocumentOf(scene).Warnings.Any(w => w.Code == "battery_not_refilled" && w.Message.Contains("night")));
    }

    private static PlanDocument DocumentOf(Scene scene) =>
        PlanDocument.Create("p1", Sample.Start, scene.Request, scene.Sky, scene.Schedule);

    private static string Written<T>(T value) => JsonSerializer.Serialize(value, Json.Options);
}
