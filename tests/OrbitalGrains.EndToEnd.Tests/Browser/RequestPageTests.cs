using System.Text;
using Microsoft.Playwright;
using OrbitalGrains.EndToEnd.Tests.Harness;
using OrbitalGrains.Planning.Presets;
using static Microsoft.Playwright.Assertions;

namespace OrbitalGrains.EndToEnd.Tests.Browser;

[Collection(nameof(ConsoleFixture))]
public sealed class RequestPageTests(ConsoleFixture console)
{
    [Fact]
    public async Task Each_fault_is_shown_at_its_field_until_that_is_edited()
    {
        await using var tab = await console.OpenAsync();
        var (underlined, messages) = (tab.Editor.Locator(".fault"), tab.Editor.Locator(".fault-message"));

        await tab.TypeRequestAsync("{\n  \"walker\": \"D:550:53:6/1/0\"\n  \"bus\": \"microsat\"\n}");
        await tab.Editor.PressAsync("ControlOrMeta+Enter");
        await Expect(tab.Editor.Locator(".cm-line:has(+ .fault-message)")).ToHaveTextAsync("\"bus\": \"microsat\"");

        await tab.TypeRequestAsync(Samples.Request(work: "\"requires\": {\"power_w\": -5},").Replace("microsat", "megasat"));
        await tab.Button("Plan").ClickAsync();
        await Expect(underlined).ToHaveTextAsync(["\"bus\": \"megasat\"", "\"power_w\": -5"]);
        await Expect(messages).ToContainTextAsync(["smallsat", "custom_job.steps[0].requires.power_w"]);
        await tab.InspectAsync("faults");

        await tab.Alert.GetByRole(AriaRole.Listitem).Filter(new() { HasText = "power_w" }).GetByRole(AriaRole.Button).ClickAsync();
        await tab.Page.Keyboard.InsertTextAsync("\"power_w\": 50000");
        await Expect(underlined).ToHaveTextAsync(["\"bus\": \"megasat\""]);

        await tab.Alert.GetByRole(AriaRole.Button).ClickAsync();
        await tab.Page.Keyboard.InsertTextAsync("\"bus\": \"microsat\"");
        await tab.Button("Plan").ClickAsync();
        await Expect(tab.Alert).ToContainTextAsync("There is no plan");
        await Expect(underlined).ToHaveTextAsync(["\"id\": \"work\""]);
    }

    [Fact]
    public async Task Fields_and_words_are_completed_from_the_schema()
    {
        await using var tab = await console.OpenAsync();
        await tab.TypeRequestAsync("""{"custom_job": {"steps": [{""");

        await tab.Page.Keyboard.TypeAsync("\"eclipse_p");
        await tab.Page.GetByRole(AriaRole.Option, new() { Name = "eclipse_policy" }).ClickAsync();
        await tab.Page.Keyboard.TypeAsync("\": \"cons");
        await tab.Page.GetByRole(AriaRole.Option, new() { Name = "conservative" }).ClickAsync();

        await Expect(tab.Editor).ToContainTextAsync("{\"eclipse_policy\": \"conservative\"");
    }

    [Fact]
    public async Task Every_preset_plans_and_edits_outlast_a_look_at_another_and_a_reload()
    {
        await using var tab = await console.OpenAsync("?example=pass-step");
        await Expect(tab.Editor).ToContainTextAsync("Sensor round");
        await tab.Editor.PressAsync("ControlOrMeta+Home");
        await tab.Editor.PressAsync("Shift+ArrowDown");
        await tab.Editor.PressAsync("Shift+ArrowDown");
        await tab.Editor.PressAsync("x");
        await tab.TypeRequestAsync("my own words");

        foreach (var preset in PresetCatalog.All)
        {
            await tab.Link(preset.Name).ClickAsync();
            await Expect(tab.Editor).ToContainTextAsync(preset.Name);
            await tab.Button("Plan").ClickAsync();
            await Expect(tab.Card("Steps").Locator("tbody tr")).ToHaveCountAsync(preset.Steps);
            await tab.Link("Edit its request").ClickAsync();
            await Expect(tab.Editor).ToContainTextAsync(preset.Name);
        }

        await tab.Link("pass-step").ClickAsync();
        await tab.Page.ReloadAsync();
        await Expect(tab.Editor).ToHaveTextAsync("my own words");
        await tab.Button("Reset").ClickAsync();
        await Expect(tab.Editor).ToContainTextAsync("Sensor round");
    }

    [Fact]
    public async Task Files_as_windows_saves_them_are_opened_imported_and_planned_on()
    {
        await using var tab = await console.OpenAsync();
        var request = Samples.Request("\"Walker\": \"D:800:80:24/2/1\", // my note", "\"name\": \"Café\",").ReplaceLineEndings("\r\n");

        await tab.PickFileAsync("Import elements…", "notes.txt", "Nothing of use.", Encoding.UTF8);
        await Expect(tab.Card("Real satellites").GetByRole(AriaRole.Alert)).ToContainTextAsync("elements");
        await tab.PickFileAsync("Open a file…", "job.json", request, Encoding.Unicode);
        await Expect(tab.Editor).ToContainTextAsync("Café");
        await tab.PickFileAsync("Import elements…", "ring.json", Samples.Elements(first: 7100, count: 3), Encoding.Unicode);
        await Expect(tab.Card("Real satellites")).ToContainTextAsync("ring.json: 3 imported");
        await tab.Button("Use 3 satellites as the fleet").ClickAsync();
        await Expect(tab.Editor).ToContainTextAsync("\"satellite_ids\": [7100, 7101, 7102]");
        await Expect(tab.Editor).ToContainTextAsync("// my note");
        await tab.InspectAsync("request");
        await tab.Button("Plan").ClickAsync();

        await Expect(tab.Row("Steps", "Café")).ToContainTextAsync("RING");
    }
}
