using System.Text;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using OrbitalGrains.Grains.Catalog;
using OrbitalGrains.Grains.Catalog.Sync;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Grains.Tests.Catalog;

public sealed class CatalogSyncTests(ClusterFixture cluster) : IDisposable
{
    private const string NotUpdated = "GP data has not updated since your last successful download.";

    private readonly StandInServer _celesTrak = new();
    private readonly FakeTimeProvider _clock = new();
    private readonly Tenant _tenant = ClusterFixture.NewTenant();

    // Visits are kept by address, and a port may come round again in another test.
    private readonly string _basePath = Guid.NewGuid().ToString("N");

    public void Dispose() => _celesTrak.Dispose();

    [Fact]
    public async Task A_query_is_asked_once_in_two_hours_whoever_wants_it()
    {
        _celesTrak.Answer(200, Omm(day: 0));
        var first = await SyncAsync("""{"group": "stations"}""");
        _celesTrak.Answer(200, Omm(day: 1));
        _clock.Advance(TimeSpan.FromMinutes(119));
        var otherTenant = await SyncAsync("""{"group": "STATIONS"}""", ClusterFixture.NewTenant());

        Assert.Equal([$"/{_basePath}/NORAD/elements/gp.php?GROUP=stations&FORMAT=JSON"], _celesTrak.Asked);
        Assert.Equal((true, 1, false, 1), (first.Downloaded, first.Import.Imported, otherTenant.Downloaded, otherTenant.Import.Imported));

        _clock.Advance(TimeSpan.FromMinutes(1));
        Assert.True((await SyncAsync("""{"group": "stations"}""")).Downloaded);
        await AssertNewestDayAsync(1);
    }

    [Theory]
    [InlineData(200, "No GP data found", 0, "NoData")]
    [InlineData(404, "No GP data found", 0, "NoData")]
    [InlineData(200, "Invalid query: \"CATNR=7\"", 0, "NoData")]
    [InlineData(200, "<html>Down for maintenance</html>", 0, "Failed")]
    [InlineData(200, "[{\"OBJECT_NAME\"", 500, "Failed")]
    [InlineData(500, "", 0, "Failed")]
    [InlineData(403, "Forbidden", 0, "Refused")]
    [InlineData(301, "", 0, "Refused")]
    public async Task A_failed_sync_changes_nothing_and_is_not_asked_again(int status, string body, int missingBytes, string outcome)
    {
        _celesTrak.Answer(200, Omm(day: 0));
        await SyncAsync("""{"id": 7}""");
        _clock.Advance(SyncSettings.LeastInterval);
        _celesTrak.Answer(status, body, missingBytes);

        var failure = await Assert.ThrowsAsync<SyncException>(() => SyncAsync("""{"id": 7}"""));
        var repeat = await Assert.ThrowsAsync<SyncException>(() => SyncAsync("""{"id": "7"}"""));

        Assert.Equal((outcome, failure.Message), (failure.Outcome.ToString(), repeat.Message));
        Assert.Equal(2, _celesTrak.Asked.Count);
        await AssertNewestDayAsync(0);
    }

    [Fact]
    public async Task A_refusal_holds_back_other_queries_too()
    {
        _celesTrak.Answer(403, "Forbidden");

        await Assert.ThrowsAsync<SyncException>(() => SyncAsync("""{"id": 7}"""));
        await Assert.ThrowsAsync<SyncException>(() => SyncAsync("""{"id": 8}"""));

        Assert.Single(_celesTrak.Asked);
    }

    [Fact]
    public async Task When_nothing_has_been_updated_the_last_download_serves()
    {
        _celesTrak.Answer(200, Omm(day: 0));
        await SyncAsync("""{"group": "active"}""");
        _clock.Advance(SyncSettings.LeastInterval);
        _celesTrak.Answer(403, NotUpdated);

        var result = await SyncAsync("""{"group": "active"}""");

        Assert.Equal((false, 1), (result.Downloaded, result.Import.Unchanged));
        Assert.Contains(NotUpdated, (await Assert.ThrowsAsync<SyncException>(() => SyncAsync("""{"group": "starlink"}"""))).Message);
    }

    [Theory]
    [InlineData("""{"group": "a&FORMAT=TLE"}""")]
    [InlineData("""{"group": "a", "id": 1}""")]
    [InlineData("""{"id": 1234567890}""")]
    [InlineData("{}")]
    public void A_query_is_one_plain_group_or_one_number(string body) =>
        Assert.Throws<RequestException>(() => GpQuery.Read(Encoding.UTF8.GetBytes(body)));

    private static string Omm(int day) => JsonSerializer.Serialize(new[] { ElementCatalogTests.Set(7, day) });

    private async Task AssertNewestDayAsync(int day) => Assert.Equal(
        ElementCatalogTests.Set(7, day).Epoch,
        (await cluster.Service<ElementCatalog>().NewestAsync(_tenant, 7, TestContext.Current.CancellationToken))!.Epoch);

    /// <summary>Each sync has a service of its own, so whatever it remembers comes from storage.</summary>
    private async Task<SyncResult> SyncAsync(string body, Tenant? tenant = null)
    {
        var settings = new SyncSettings { BaseUrl = new Uri(_celesTrak.Url, _basePath) };
        using var client = new CelesTrakClient(settings);
        var sync = ActivatorUtilities.CreateInstance<CatalogSync>(cluster.Service<IServiceProvider>(), settings, client, _clock);
        return await sync.SyncAsync(tenant ?? _tenant, GpQuery.Read(Encoding.UTF8.GetBytes(body)), TestContext.Current.CancellationToken);
    }
}
