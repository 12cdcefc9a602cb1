using System.Net;
using System.Text.Json;
using Microsoft.Playwright;
using OrbitalGrains.EndToEnd.Tests.Fleets;
using static Microsoft.Playwright.Assertions;

namespace OrbitalGrains.EndToEnd.Tests.Browser;

[Collection(nameof(ConsoleFixture))]
public sealed class ShellTests(ConsoleFixture console)
{
    private const string Markup = "<img src=x onerror=alert(1)>&amp; #?/%20\"'";

    [Fact]
    public async Task Names_stay_text_in_every_view_and_in_the_address()
    {
        var name = JsonSerializer.Serialize(Markup);
        var plan = await console.Server.PlanAsync($$$"""
            {"fleet": [{"satellite_id": "__proto__", "name": {{{name}}}, "orbit": {"altitude_km": 800, "inclination_deg": 80}}],
             {{{name}}}: 1, "custom_job": {"name": {{{name}}}, "steps": [{"id": {{{name}}}, "duration_s": 60}]}}
            """);
        await using var tab = await console.OpenAsync($"plans/{plan["id"]}?t=1e15&from=9e99&to=-1");
        await Expect(tab.Field("Warnings")).ToContainTextAsync("<img src=x");
        await tab.RunAsync(speed: 0);
        await Expect(tab.Status).ToHaveTextAsync("completed");

        await tab.Drawn(".label").ClickAsync();
        await tab.Page.ReloadAsync();

        await Expect(tab.Heading).ToHaveTextAsync(Markup);
        foreach (var card in new[] { "Timeline", "Steps", "Step", "Map", "Satellites", "Events" })
        {
            await Expect(tab.Card(card)).ToContainTextAsync(Markup);
        }

        await Expect(tab.Page.Locator("main img")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_policy_lets_no_text_become_markup_and_the_files_are_asked_for_again_only_when_changed()
    {
        using var page = await console.Server.SendAsync("GET /");
        Assert.SkipUnless(page.Headers.ETag is not null, "The console was not built, for want of Node.js.");
        using var again = await console.Server.SendAsync("GET /", null, $"If-None-Match: {page.Headers.ETag}");
        var policy = page.Headers.GetValues("Content-Security-Policy").Single().Split("; ");

        Assert.Equal(HttpStatusCode.NotModified, again.StatusCode);
        Assert.Contains("default-src 'none'", policy);
        Assert.Contains("require-trusted-types-for 'script'", policy);
        Assert.All(policy, directive => Assert.Matches("^[a-z-]+ '(self|none|script)'$", directive));
        await console.Server.CallAsync(HttpStatusCode.NotFound, "GET /console/..%2Fexamples%2Fwildfire");
    }

    [Fact]
    public async Task The_theme_follows_the_system_until_one_is_picked_and_a_wrong_address_says_what_is_wrong()
    {
        await using var tab = await console.OpenAsync("runs/no-such-run", ColorScheme.Dark);
        Task<bool> IsDarkAsync() =>
            tab.Page.EvaluateAsync<bool>("() => getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0] < 128");

        await Expect(tab.Alert).ToHaveTextAsync("There is no deployment \"no-such-run\".");
        Assert.True(await IsDarkAsync());
        await tab.Field("Theme").SelectOptionAsync("light");
        await tab.Page.ReloadAsync();

        await Expect(tab.Field("Theme")).ToHaveValueAsync("light");
        Assert.False(await IsDarkAsync());
    }

    [Fact]
    public async Task The_fleet_page_follows_states_health_and_heartbeats_and_sends_commands()
    {
        await console.Server.CallAsync(HttpStatusCode.OK, "PUT /v1/fleets/watch", """
            {"fleet": [{"satellite_id": "kite", "name": "Kite", "_role": "ESSENTIAL", "orbit": {"altitude_km": 800, "inclination_deg": 80}},
                       {"satellite_id": "wren", "name": "Wren", "orbit": {"altitude_km": 810, "inclination_deg": 80}}]}
            """);
        await using var tab = await console.OpenAsync("fleets");
        await tab.Link("watch").ClickAsync();
        var (kite, wren) = (tab.Row("Satellites", "Kite").GetByRole(AriaRole.Cell), tab.Row("Satellites", "Wren").GetByRole(AriaRole.Cell));
        await Expect(wren).ToHaveTextAsync(["Wren wren", "NEW", "DYNAMIC", "–", "–", "absent", "never"]);

        await console.Server.RegisterAsync("kite");
        await console.Server.BeatAsync("kite", "\"battery_percent\": 64, \"temperature_c\": 81,");
        await tab.Button("initialize").ClickAsync();

        await Expect(kite).ToContainTextAsync(["Kite", "INIT", "ESSENTIAL", "64%", "81 °C", "thermal exceedance", "s ago"]);
        await Expect(tab.Card("Events")).ToContainTextAsync("Command: initialize");
        await tab.InspectAsync("fleet");
        await tab.Link("Plan a job on it").ClickAsync();
        await Expect(tab.Editor).ToContainTextAsync("\"fleet_id\": \"watch\"");
    }
}
