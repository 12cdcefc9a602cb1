using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using OrbitalGrains.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;

namespace OrbitalGrains.EndToEnd.Tests.Browser;

[Collection(nameof(ConsoleFixture))]
public sealed partial class RunPageTests(ConsoleFixture console)
{
    [Fact]
    public async Task A_request_is_planned_run_struck_by_a_fault_failed_over_and_cancelled()
    {
        await using var tab = await console.OpenAsync();

        // Its work outlasts the test at this speed, however slow the machine.
        await tab.TypeRequestAsync("""
            {"fleet": [{"satellite_id": "lead", "name": "Lead", "orbit": {"altitude_km": 800, "inclination_deg": 40}},
                       {"satellite_id": "spare", "name": "Spare", "bus": {"compute_speed": 0.8},
                        "orbit": {"altitude_km": 800, "inclination_deg": 40, "mean_anomaly_deg": 5}}],
             "policy": {"objective": "min_latency"}, "options": {"start_time": "2026-07-24T00:00:00Z"},
             "custom_job": {"name": "Survey", "steps": [{"id": "work", "duration_s": 15000, "checkpoint_interval_s": 60}]}}
            """);
        await tab.Button("Plan").ClickAsync();
        await Expect(tab.Row("Steps", "work")).ToContainTextAsync("Lead");
        await Expect(tab.Drawn(".eclipse")).ToBeVisibleAsync();
        await Expect(tab.Drawn(".pass")).ToBeVisibleAsync();
        await tab.RunAsync(speed: 50);

        await Expect(tab.Status).ToHaveTextAsync("running");
        await tab.Card("Events").GetByRole(AriaRole.Checkbox).CheckAsync();
        await Expect(tab.Card("Events")).ToContainTextAsync("checkpoint.saved");
        await tab.Card("Events").GetByRole(AriaRole.Checkbox).UncheckAsync();
        await tab.Field("Value in %").FillAsync("500");
        await tab.Button("Inject the fault").ClickAsync();
        await Expect(tab.Alert).ToContainTextAsync("a charge in percent");
        await tab.Field("Value in %").FillAsync("6");
        await tab.Button("Inject the fault").ClickAsync();

        await Expect(tab.Card("Events")).ToContainTextAsync("Fault on Lead: battery at 6%");
        await Expect(tab.Card("Events")).ToContainTextAsync("work fails over from Lead: battery critical");
        await Expect(tab.Card("Events")).ToContainTextAsync(Resumption());
        await Expect(tab.Row("Steps", "work")).ToContainTextAsync("executing attempt 2");
        await Expect(tab.Page.Locator(".lane-name")).ToHaveTextAsync(["Lead", "Spare", "Ground"]);
        await Expect(tab.Drawn(":is(path.short, path.planned)")).ToHaveCountAsync(2);
        await tab.InspectAsync("running");

        await tab.Button("Cancel the run").ClickAsync();
        await Expect(tab.Status).ToHaveTextAsync("cancelled");
        await tab.Link("Runs").ClickAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Row).Filter(new() { HasText = "Survey" })).ToContainTextAsync("cancelled");
        await tab.InspectAsync("runs");
    }

    [Theory]
    [InlineData(ColorScheme.Light)]
    [InlineData(ColorScheme.Dark)]
    public async Task The_first_example_shows_its_failover_beside_the_plan_and_a_click_tells_why(ColorScheme scheme)
    {
        await using var tab = await console.OpenAsync(scheme: scheme);
        await tab.Button("Plan").ClickAsync();
        await tab.RunAsync(speed: 0);
        await Expect(tab.Status).ToHaveTextAsync("completed");
        await Expect(tab.Card("Events")).ToContainTextAsync("The run is complete");

        await Expect(tab.Drawn(".label.short")).ToHaveTextAsync("detect_california #1");
        await Expect(tab.Drawn(".label.planned").First).ToHaveTextAsync("detect_california, as planned");
        await Expect(tab.Drawn(".route.rescue:not(.rest)")).ToBeVisibleAsync();
        await tab.Drawn(".label.critical").GetByText("detect_california #2").ClickAsync();

        await Expect(tab.Card("Step")).ToContainTextAsync("from its checkpoint at 180 s, after a failover from");
        await Expect(tab.Card("Step")).ToContainTextAsync("it starts as soon as");
        await Expect(tab.Card("Map")).ToContainTextAsync("detect_california runs on");
        await Expect(tab.Row("Satellites", "battery critical")).ToHaveCountAsync(1);

        var chart = await console.Server.GetAsync($"/api/deployments/{tab.Page.Url.Split('?')[0].Split('/')[^1]}/timeline");
        var hop = chart["transfers"]!.AsArray().Single(transfer => (bool)transfer!["checkpoint"]!)!["hops"]!.AsArray()
            .MaxBy(hop => (double)hop!["end_s"]! - (double)hop["start_s"]!)!;
        await tab.Field("Mission time").FillAsync($"{(int)hop["end_s"]!.GetValue<double>() - 1}");
        await Expect(tab.Card("Map")).ToContainTextAsync("sends detect_california checkpoint");
        await Expect(tab.Card("Map").Locator(".beam.rescue")).ToBeVisibleAsync();
        await tab.Heading.ClickAsync();
        await tab.InspectAsync($"failover-{scheme}".ToLowerInvariant());
    }

    [Fact]
    public async Task The_run_block_is_read_as_leniently_as_the_command_reads_it_and_its_faults_are_told()
    {
        await using var tab = await console.OpenAsync();
        await tab.TypeRequestAsync(Samples.Request(Samples.Pair() + """
            "Run": {"Faults": {"type": "depart", "step_id": "work", "after_s": 100}, "speed_multiplier": "fast", "on_interupt": "hold"},
            """));
        await tab.Button("Plan").ClickAsync();

        await tab.Button("Run").ClickAsync();
        await Expect(tab.Alert).ToContainTextAsync("speed_multiplier is \"fast\"");
        await tab.RunAsync(speed: 0);

        await Expect(tab.Row("Satellites", "Lead")).ToContainTextAsync("departed");
        await Expect(tab.Field("Warnings")).ToContainTextAsync("on_interupt");
    }

    [Fact]
    public async Task An_interrupted_run_is_resumed()
    {
        var plan = await console.Server.PlanAsync(Samples.Request(Samples.Pair()));
        var run = await console.Server.DeployAsync(plan, speed: 0, """[{"type": "error", "step_id": "work", "after_s": 100}]""");
        await using var tab = await console.OpenAsync($"runs/{run.Split('/')[^1]}");

        await Expect(tab.Status).ToHaveTextAsync("interrupted degraded");
        await Expect(tab.Row("Satellites", "Lead")).ToContainTextAsync("ERROR");
        await Expect(tab.Page.GetByText("In trouble: Lead (ERROR, role DYNAMIC)")).ToBeVisibleAsync();
        await tab.InspectAsync("interrupted");
        await tab.Button("Resume").ClickAsync();

        await Expect(tab.Status).ToHaveTextAsync("completed degraded");
        await Expect(tab.Row("Steps", "work")).ToContainTextAsync("Spare");
    }

    [Fact]
    public async Task A_run_is_followed_through_a_lost_connection_with_no_event_twice()
    {
        var run = await console.Server.DeployAsync(await console.Server.PlanAsync(Samples.Request()), speed: 1);
        await using var tab = await console.OpenAsync($"runs/{run.Split('/')[^1]}");
        await Expect(tab.Card("Events")).ToContainTextAsync("work starts");

        await tab.Page.Context.SetOfflineAsync(true);
        await Expect(tab.Alert).ToContainTextAsync("The service does not answer");
        await console.Server.CallAsync(HttpStatusCode.OK, $"DELETE {run}");
        await tab.Page.Context.SetOfflineAsync(false);

        await Expect(tab.Status).ToHaveTextAsync("cancelled");
        await Expect(tab.Card("Events")).ToContainTextAsync($"All {(await console.Server.EventsAsync(run)).Count} events");
        await Expect(tab.Alert).ToHaveCountAsync(0);
    }

    [GeneratedRegex(@"work goes on from its checkpoint at [\d,]+ s, on Spare")]
    private static partial Regex Resumption();
}
