using System.Net;
using OrbitalGrains.EndToEnd.Tests.Harness;
using OrbitalGrains.Grains.Access;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.EndToEnd.Tests.Access;

[Collection(nameof(GuardedFixture))]
public sealed class KeyTests(GuardedFixture service)
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private Server Server => service.Server;

    [Fact]
    public async Task A_key_made_while_the_service_runs_works_at_once_and_its_revocation_ends_feeds_on_every_silo()
    {
        var made = (await KeysAsync("create", "--tenant", "brief", "--scope", "operate", "--name", "for a while")).Json;
        var (text, key) = (made["key"].Text(), $"X-API-Key: {made["key"]}");
        var fleet = service.Data.Write("ring.json", """{"walker": "D:800:80:2/1/0"}""");
        Assert.Contains("--key", (await Orbital.RunAsync("fleet", "apply", fleet, "--server", Server.Url)).Expect(1).Errors);
        (await Orbital.RunAsync("fleet", "apply", fleet, "--server", Server.Url, "--key", text)).Expect(0);
        await using var shown = new Orbital(["fleet", "show", "ring", "--server", Server.Url], new() { ["ORBITAL_KEY"] = text });
        (await shown.EndAsync()).Expect(0);
        using var first = await Server.OpenFeedAsync("/v1/fleets/ring", key);
        using var second = await service.Strict.OpenFeedAsync("/v1/fleets/ring", key);

        await KeysAsync("revoke", made["id"].Text());

        await Task.WhenAll(first.ReadFeedAsync(), second.ReadFeedAsync());
        await Server.CallAsync(HttpStatusCode.Unauthorized, "GET /v1/fleets/ring", null, key);
        await service.Strict.CallAsync(HttpStatusCode.Unauthorized, "GET /v1/fleets/ring", null, key);
        var listed = await KeysAsync("list");
        Assert.Equal("true", listed.Json["keys"]!.AsArray().Single(entry => entry!["id"].Text() == made["id"].Text())!["revoked"].Text());
        Assert.DoesNotContain(text[^64..], listed.Output);
    }

    [Fact]
    public async Task Storage_holds_no_secret()
    {
        var account = StorageAccount.Parse(await File.ReadAllTextAsync(service.Data.PathOf("connection-string"), Cancellation));

        var stored = await new BlobDocumentStore(account.Documents).ReadAllAsync<RawJson>(Keys.Shared("keys"), Cancellation)
            .Select(document => System.Text.Encoding.UTF8.GetString(document.Utf8.Span)).ToListAsync(Cancellation);

        Assert.Contains(stored, document => document.Contains(ApiKey.IdIn(service.FirstKey)!));
        Assert.DoesNotContain(stored, document => document.Contains(service.FirstKey[^64..]));
    }

    [Fact]
    public async Task An_agent_key_neither_speaks_for_another_satellite_nor_takes_its_files()
    {
        var (operate, spare) = (await service.KeyAsync("flock"), await service.KeyAsync("flock", KeyScope.Agent, "spare"));
        var estate = await new Estate(Server, operate).BuildAsync();
        const string Own = "X-Agent-ID: spare-agent";
        var (input, output) = ("step_id=capture&attempt=1&name=output", "step_id=detect&attempt=1&name=output");
        (string Route, string? Body)[] work =
        [
            ($"POST {estate.Live}/events",
                """{"type": "step.completed", "step_id": "detect", "satellite_id": "scout", "agent_id": "scout-agent"}"""),
            ($"GET {estate.Live}/bundle?{input}", null),
            ($"GET {estate.Live}/bundle/{Estate.Digest}?{input}", null),
            ($"PUT {estate.Live}/bundle?{output}", """{"files": []}"""),
            ($"PUT {estate.Live}/bundle/{Estate.Digest}?{output}", Estate.Content),
        ];

        await Server.CallAsync(HttpStatusCode.Forbidden, "POST /api/agent/register", """{"satellite_id": "scout"}""", spare, Own);
        await Server.CallAsync(HttpStatusCode.Forbidden, "POST /api/agent/register", """{"satellite_id": "ground"}""", spare, Own);
        await Server.CallAsync(HttpStatusCode.Created, "POST /api/agent/register", """{"satellite_id": "SPARE"}""", spare, Own);
        foreach (var route in new[] { "POST /api/agent/telemetry", "POST /api/agent/depart" })
        {
            await Server.CallAsync(HttpStatusCode.NotFound, route, """{"agent_id": "scout-agent", "state": "error"}""", spare, Own);
            await Server.CallAsync(HttpStatusCode.NotFound, route, """{"state": "error"}""", spare, Estate.Agent);
        }

        foreach (var (route, body) in work.Append(("GET /api/agent/workloads", null)).Append(("GET /api/agent/workloads/all", null)))
        {
            await Server.CallAsync(HttpStatusCode.NotFound, route, body, spare, Estate.Agent);
        }

        // With the other agent's id as its own, it still reaches only its own satellite, and the other's calls are not drawn to it.
        await Server.CallAsync(HttpStatusCode.Created, "POST /api/agent/register", """{"satellite_id": "spare"}""", spare, Estate.Agent);
        foreach (var (route, body) in work)
        {
            await Server.CallAsync(HttpStatusCode.Conflict, route, body, spare, Estate.Agent);
        }

        Assert.Equal(HttpStatusCode.NoContent, (await Server.SendAsync("GET /api/agent/workloads", null, spare, Estate.Agent)).StatusCode);
        await Server.CallAsync(HttpStatusCode.OK, "POST /api/agent/depart", """{"satellite_id": "scout"}""", spare, Estate.Agent);
        var workload = await Server.CallAsync(HttpStatusCode.OK, "GET /api/agent/workloads", null, operate, Estate.Agent);
        Assert.Equal(["executing"], workload["plan_data"]!["steps"].Each("state"));

        // The right satellite, too, gets only what a step of its own needs.
        var scout = await service.KeyAsync("flock", KeyScope.Agent, "scout");
        await Server.CallAsync(HttpStatusCode.OK, $"GET {estate.Live}/bundle?{input}", null, scout, Estate.Agent);
        await Server.CallAsync(
            HttpStatusCode.Conflict, $"GET {estate.Live}/bundle?step_id=capture&attempt=1&name=log", null, scout, Estate.Agent);
        await Server.CallAsync(HttpStatusCode.Conflict, $"GET {estate.Finished}/bundle?{input}", null, scout, Estate.Agent);
    }

    [Theory]
    [InlineData("create --scope agent", "--satellite")]
    [InlineData("create --scope read --satellite 25544", "--satellite")]
    [InlineData("create --scope read --tenant Acme/x", "lower-case")]
    [InlineData("create --scope read --storage memory", "holds no keys")]
    [InlineData("revoke 0123456789ab", "no such key")]
    public async Task A_slip_is_named(string arguments, string cause) =>
        Assert.Contains(cause, (await Orbital.RunAsync(["keys", .. arguments.Split(' '), "--data", service.Data.Folder])).Expect(2).Errors);

    private async Task<Outcome> KeysAsync(params string[] arguments) =>
        (await Orbital.RunAsync(["keys", .. arguments, "--json", "--data", service.Data.Folder])).Expect(0);
}
