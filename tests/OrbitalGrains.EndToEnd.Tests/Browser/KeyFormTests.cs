using System.Security.Cryptography;
using Microsoft.Playwright;
using OrbitalGrains.EndToEnd.Tests.Access;
using OrbitalGrains.Grains.Access;
using static Microsoft.Playwright.Assertions;

namespace OrbitalGrains.EndToEnd.Tests.Browser;

[Collection(nameof(GuardedFixture))]
public sealed class KeyFormTests(GuardedFixture service)
{
    [Fact]
    public async Task A_key_is_asked_for_and_then_opens_the_view_and_its_feed_as_far_as_its_scope_goes()
    {
        var (reader, owner) = (await service.KeyAsync("browsing", KeyScope.Read), await service.KeyAsync("browsing"));
        await using var chromium = new Chromium();
        await using var tab = await chromium.OpenAsync($"{service.Server.Url}/#/?example=window-step");
        async Task UseAsync(string header)
        {
            await tab.Field("Key").FillAsync($" {header.Split(": ")[^1]} ");
            await tab.Button("Use this key").ClickAsync();
        }

        await Expect(tab.Heading).ToHaveTextAsync("API key");
        await UseAsync("og_000000000000_wrong");
        await Expect(tab.Alert).ToContainTextAsync("refuses this key");
        await tab.InspectAsync("key");
        await UseAsync(reader);
        await Expect(tab.Editor).ToContainTextAsync("Adaptive sharpening");
        await tab.Button("Plan").ClickAsync();
        await Expect(tab.Alert).ToContainTextAsync("needs a key with the scope operate");

        await tab.Link("Key").ClickAsync();
        await UseAsync(owner);
        await tab.Page.GoBackAsync();
        await tab.Button("Plan").ClickAsync();
        await tab.RunAsync(speed: 0);
        await tab.Status.WaitForAsync();
        await tab.Page.ReloadAsync();

        await Expect(tab.Card("Events")).ToContainTextAsync("The run is complete");
        Assert.DoesNotContain("og_", await tab.Page.EvaluateAsync<string>("() => JSON.stringify(localStorage)"));
        await tab.Link("Key").ClickAsync();
        await tab.Button("Forget the key in use").ClickAsync();
        await tab.Link("Runs").ClickAsync();
        await Expect(tab.Page.GetByText("This service needs a key.")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_live_runs_result_is_saved_with_the_key()
    {
        var owner = await service.KeyAsync("collecting");
        var estate = await new Estate(service.Server, owner).BuildAsync();
        await using var chromium = new Chromium();
        await using var tab = await chromium.OpenAsync($"{service.Server.Url}/#/runs/{estate.Finished.Split('/')[^1]}");
        await tab.Field("Key").FillAsync(owner.Split(": ")[^1]);
        await tab.Field("Key").PressAsync("Enter");

        var download = await tab.Page.RunAndWaitForDownloadAsync(
            () => tab.Row("Results and logs", "result").GetByRole(AriaRole.Button).ClickAsync());

        await using var saved = await download.CreateReadStreamAsync();
        Assert.Equal(Estate.Digest, Convert.ToHexStringLower(await SHA256.HashDataAsync(saved, TestContext.Current.CancellationToken)));
        await tab.InspectAsync("live");
    }
}
