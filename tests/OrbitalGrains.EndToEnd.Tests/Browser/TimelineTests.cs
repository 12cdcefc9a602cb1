using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using OrbitalGrains.EndToEnd.Tests.Harness;
using OrbitalGrains.Gateway.Examples;
using static Microsoft.Playwright.Assertions;

namespace OrbitalGrains.EndToEnd.Tests.Browser;

[Collection(nameof(ConsoleFixture))]
public sealed partial class TimelineTests(ConsoleFixture console)
{
    [Fact]
    public async Task The_keyboard_alone_plans_chooses_and_zooms_and_the_address_keeps_the_view()
    {
        await using var tab = await console.OpenAsync("?example=all-primitives");
        await TabToAsync(tab, tab.Editor);
        await tab.Page.Keyboard.PressAsync("ControlOrMeta+Enter");
        await TabToAsync(tab, tab.Page.GetByRole(AriaRole.Application));

        foreach (var key in new[] { "ArrowRight", "ArrowRight", "+", "+" })
        {
            await tab.Page.Keyboard.PressAsync(key);
        }

        await Expect(tab.Card("Step")).ToContainTextAsync("process window step");
        await Expect(tab.Page).ToHaveURLAsync(ChosenAndZoomed());
        var ticks = await tab.Page.Locator(".axis text").AllTextContentsAsync();
        await using var other = await console.OpenAsync(tab.Page.Url.Split("#/")[1], ColorScheme.Dark);
        await Expect(other.Card("Step")).ToContainTextAsync("process window step");
        await Expect(other.Page.Locator(".axis text")).ToHaveTextAsync(ticks);
        await Expect(other.Page.Locator(".clock-bar time")).ToHaveTextAsync(await tab.Page.Locator(".clock-bar time").InnerTextAsync());
        Assert.NotEqual("0:00:00", ticks[0]);
        await tab.Page.Keyboard.PressAsync("0");
        await Expect(tab.Page.Locator(".axis text").First).ToHaveTextAsync("0:00:00");
        await tab.InspectAsync("plan");
    }

    [Fact]
    public async Task The_map_and_the_curves_agree_with_the_plans_own_events()
    {
        var plan = await console.Server.PlanAsync(ExampleCatalog.Find("eclipse-step")!.Json);
        var done = plan["events"]!.AsArray().First(e => e!["type"].Text() == "constellation.step_completed")!;
        double Told(string field) => (double)done["payload"]![field]!;

        await using var tab = await console.OpenAsync($"plans/{plan["id"]}?satellite=owl&t={done["timestamp_s"]}");

        var place = Whereabouts().Match(await tab.Card("Map").GetByText("owl is").InnerTextAsync()).Groups;
        double Shown(int group) =>
            double.Parse(place[group].Value, CultureInfo.InvariantCulture) * (place[group + 1].Value is "S" or "W" ? -1 : 1);
        Assert.Equal(Told("altitude_km"), Shown(1), 0.6);
        Assert.Equal(Told("lat"), Shown(2), 0.06);
        Assert.Equal(Told("lon"), Shown(4), 0.06);
        await Expect(tab.Page.Locator(".readings"))
            .ToContainTextAsync($"{Told("actual_battery_percent"):0}% · {Told("actual_temperature_c"):0} °C");

        // An eclipse step runs over the night side.
        Assert.True(await tab.Page.Locator(".map > svg").EvaluateAsync<bool>("""
            map => {
              const dot = map.querySelector(".outline").getBBox();
              return map.querySelector(".night").isPointInFill(new DOMPoint(dot.x + dot.width / 2, dot.y + dot.height / 2));
            }
            """));
    }

    [Fact]
    public async Task A_thousand_steps_take_few_elements_and_each_can_be_found_and_zoomed_to()
    {
        var steps = Enumerable.Range(0, 1000)
            .Select(n => new { id = $"s{n}", duration_s = 20, output_mb = 1, depends_on = n < 40 ? [] : new[] { $"s{n - 40}" } });
        var plan = await console.Server.PlanAsync($$$"""
            {"walker": "D:800:80:48/4/1", "options": {"start_time": "2026-07-24T00:00:00Z", "effort": "low"},
             "policy": {"objective": "min_latency"}, "custom_job": {"steps": {{{JsonSerializer.Serialize(steps)}}}}}
            """);
        var sought = plan["plan"]!["segments"]!.AsArray().Single(segment => segment!["step_id"].Text() == "s777")!;
        await using var tab = await console.OpenAsync($"plans/{plan["id"]}");

        await tab.Field("Find a step").FillAsync("s777");
        await tab.Button("s777").ClickAsync();
        await Expect(tab.Page.Locator(".lane-name[aria-pressed=true]")).ToHaveTextAsync(sought["satellite_id"].Text());
        Assert.InRange(await tab.Drawn("*").CountAsync(), 10, 300);

        await tab.Drawn(".outline").HoverAsync(new() { Force = true });
        await tab.Page.Keyboard.DownAsync("Control");
        for (var notch = 0; notch < 5; notch++)
        {
            await tab.Page.Mouse.WheelAsync(0, -100);
        }

        await tab.Page.Keyboard.UpAsync("Control");
        await Expect(tab.Button("Show all")).ToBeEnabledAsync();
        await Expect(tab.Drawn(".label").GetByText("s777")).ToBeVisibleAsync();
        await Expect(tab.Page.Locator(".axis text").First).Not.ToHaveTextAsync("0:00:00");
    }

    private static async Task TabToAsync(Tab tab, ILocator target)
    {
        await target.WaitForAsync();
        for (var presses = 0; presses < 40 && !await target.EvaluateAsync<bool>("element => element.matches(':focus')"); presses++)
        {
            await tab.Page.Keyboard.PressAsync("Tab");
        }

        await Expect(target).ToBeFocusedAsync();
    }

    [GeneratedRegex("^(?=.*step=process)(?=.*from=)(?=.*&t=)")]
    private static partial Regex ChosenAndZoomed();

    [GeneratedRegex(@"is (\d+) km above ([\d.]+)° (N|S), ([\d.]+)° (E|W)")]
    private static partial Regex Whereabouts();
}
