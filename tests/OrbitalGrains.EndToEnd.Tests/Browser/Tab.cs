using System.Collections.Concurrent;
using System.Text;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace OrbitalGrains.EndToEnd.Tests.Browser;

/// <summary>The console in a tab. Closing it fails the test if a script threw, the policy was broken or another host was asked.</summary>
internal sealed class Tab : IAsyncDisposable
{
    /// <summary>Only there to end a test that hangs.</summary>
    public const float PatienceMs = 60_000;

    private readonly ConcurrentQueue<string> _faults = [];

    public Tab(IPage page)
    {
        Page = page;
        page.SetDefaultTimeout(PatienceMs);
        Assertions.SetDefaultExpectTimeout(PatienceMs);
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Dialog += (_, dialog) => _ = dialog.Type == DialogType.Confirm ? dialog.AcceptAsync() : Refuse(dialog);
        page.Console += (_, message) =>
        {
            // The browser logs every refusal of the API, which the page is there to show.
            if (message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
            {
                _faults.Enqueue(message.Text);
            }
        };
        page.Request += (_, request) =>
        {
            if (new Uri(request.Url) is { IsLoopback: false, IsFile: false })
            {
                _faults.Enqueue($"It asked for {request.Url}.");
            }
        };
    }

    public IPage Page { get; }

    public ILocator Editor => Page.GetByRole(AriaRole.Textbox, new() { Name = "Request in JSON" });

    public ILocator Heading => Page.GetByRole(AriaRole.Heading, new() { Level = 1 });

    public ILocator Alert => Page.GetByRole(AriaRole.Alert);

    public ILocator Status => Page.Locator(".figures").GetByRole(AriaRole.Status);

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name });

    public ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    public ILocator Card(string title) => Page.GetByRole(AriaRole.Region, new() { Name = title, Exact = true });

    public ILocator Row(string table, string text) => Card(table).GetByRole(AriaRole.Row).Filter(new() { HasText = text });

    /// <summary>A shape of the timeline's lanes, by its CSS classes.</summary>
    public ILocator Drawn(string selector) => Page.Locator($"svg.plot {selector}");

    public async Task TypeRequestAsync(string request)
    {
        await Editor.PressAsync("ControlOrMeta+A");
        await Page.Keyboard.InsertTextAsync(request);
    }

    public Task PickFileAsync(string label, string name, string text, Encoding encoding) => Field(label).SetInputFilesAsync(
        new FilePayload { Name = name, MimeType = "text/plain", Buffer = [.. encoding.GetPreamble(), .. encoding.GetBytes(text)] });

    public async Task RunAsync(double speed)
    {
        await Field("Speed").FillAsync($"{speed}");
        await Button("Run").ClickAsync();
    }

    /// <summary>Checks the view with axe, and saves its picture in the folder that ORBITAL_SCREENSHOTS names, if any.</summary>
    public async Task InspectAsync(string name)
    {
        if (Environment.GetEnvironmentVariable("ORBITAL_SCREENSHOTS") is { } folder)
        {
            await Page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}.png") });
        }

        var violations = (await Page.RunAxe()).Violations
            .SelectMany(rule => rule.Nodes, (rule, node) => $"{rule.Id}: {node.Html}").ToList();
        Assert.True(violations.Count == 0, string.Join('\n', violations));
    }

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.True(_faults.IsEmpty, string.Join('\n', _faults));
    }

    private Task Refuse(IDialog dialog)
    {
        _faults.Enqueue($"A script opened a dialog: {dialog.Message}");
        return dialog.DismissAsync();
    }
}
