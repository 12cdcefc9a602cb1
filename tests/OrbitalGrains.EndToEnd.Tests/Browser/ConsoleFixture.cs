using Microsoft.Playwright;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Browser;

/// <summary>One service and one browser.</summary>
[CollectionDefinition(nameof(ConsoleFixture))]
public sealed class ConsoleFixture : IAsyncLifetime, ICollectionFixture<ConsoleFixture>
{
    private readonly Chromium _chromium = new();

    internal Server Server { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Server = await Server.StartAsync(["--storage", "memory"]);

    public async ValueTask DisposeAsync()
    {
        await _chromium.DisposeAsync();
        await (Server?.DisposeAsync() ?? default);
    }

    /// <param name="view">What follows <c>#/</c> in the address.</param>
    internal Task<Tab> OpenAsync(string view = "", ColorScheme scheme = ColorScheme.Light) =>
        _chromium.OpenAsync($"{Server.Url}/#/{view}", scheme);
}
