using Microsoft.Playwright;
using OrbitalGrains.Gateway.Pages;

namespace OrbitalGrains.EndToEnd.Tests.Browser;

/// <summary>The machine's own Chromium, started when the first tab is wanted. Playwright downloads no browser here.</summary>
internal sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    private static string? Program => Environment.GetEnvironmentVariable("ORBITAL_CHROMIUM")
        ?? Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .SelectMany(_ => Names, Path.Combine).FirstOrDefault(File.Exists);

    /// <summary>A tab that shares nothing with any other.</summary>
    public async Task<Tab> OpenAsync(string url, ColorScheme scheme = ColorScheme.Light)
    {
        Assert.SkipUnless(ConsolePages.AreBuilt, "The console was not built, for want of Node.js.");
        Assert.SkipWhen(Program is null, "There is no Chromium on the PATH, and ORBITAL_CHROMIUM names none.");
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = Program,
            Args = ["--disable-gpu", "--disable-quic", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
            Timeout = Tab.PatienceMs,
        });
        var tab = new Tab(await _browser.NewPageAsync(new() { ViewportSize = new() { Width = 1440, Height = 960 }, ColorScheme = scheme }));
        await tab.Page.GotoAsync(url);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? default);
        _playwright?.Dispose();
    }
}
