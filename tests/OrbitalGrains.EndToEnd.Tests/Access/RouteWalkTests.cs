using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OrbitalGrains.EndToEnd.Tests.Harness;
using OrbitalGrains.Grains.Access;

namespace OrbitalGrains.EndToEnd.Tests.Access;

/// <summary>Every route of the running service, with the examples of its own OpenAPI document as bodies.</summary>
[Collection(nameof(GuardedFixture))]
public sealed class RouteWalkTests(GuardedFixture service)
{
    private const KeyScope Read = KeyScope.Read;
    private const KeyScope Operate = KeyScope.Operate;
    private const KeyScope AgentKey = KeyScope.Agent;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private Server Server => service.Server;

    [Fact]
    public async Task Every_route_refuses_no_key_and_a_wrong_scope_and_shows_another_tenant_nothing()
    {
        var (owner, stranger) = (await KeysOfAsync("owner"), await KeysOfAsync("stranger"));
        var estate = await new Estate(Server, owner[Operate]).BuildAsync();
        await new Estate(Server, stranger[Operate]).RegisterAsync();
        service.CelesTrak.Answer(200, Samples.Elements(first: 500, count: 1));
        var (stops, document) = (Stops(estate), await Server.GetAsync("/openapi.json"));
        string[] secrets =
            ["secret-fleet", estate.Plan, estate.IdlePlan, estate.Live[^36..], estate.Finished[^36..], estate.Simulated[^36..]];

        Assert.Equal((await RoutesAsync()).Where(route => !IsPage(route)).Order(), stops.Select(stop => stop.Route).Order());
        foreach (var stop in stops)
        {
            var operation = OperationOf(document, stop.Route);
            var bodies = ExamplesOf(operation).Select(body => body.Replace("PLAN_ID", estate.Plan)).DefaultIfEmpty().ToList();
            await AskAsync(HttpStatusCode.Unauthorized, bodies[0]);
            await AskAsync(HttpStatusCode.Unauthorized, bodies[0], owner[Operate][..^8] + "00000000");
            foreach (var wrong in new[] { Read, AgentKey }.Where(scope => scope != stop.Scope))
            {
                await AskAsync(HttpStatusCode.Forbidden, bodies[0], owner[wrong]);
            }

            // A stranger's PUT makes a fleet of its own under the same id, which is all that its answer may share.
            var foreign = await AskAsync(stop.ForStranger, bodies[0], stranger[stop.Scope]);
            Assert.DoesNotContain(secrets, secret => foreign.Contains(secret) && !$"{stop.Path}{bodies[0]}".Contains(secret));
            foreach (var body in bodies)
            {
                Assert.DoesNotContain("unknown_field", await AskAsync(stop.ForOwner, body, owner[stop.Scope]));
            }

            async Task<string> AskAsync(HttpStatusCode expected, string? body, params string[] key)
            {
                using var response = await Server.SendAsync($"{stop.Route.Split(' ')[0]} {stop.Path}", body, [Estate.Agent, .. key]);
                var text = await response.Content.ReadAsStringAsync(Cancellation);
                Assert.True(response.StatusCode == expected, $"{stop.Route} gave {response.StatusCode}, not {expected}: {text}");
                Assert.True(operation is null
                    || operation["responses"]![$"{(int)expected}"] is not null, $"{stop.Route} omits {expected}.");
                return text;
            }
        }

        Assert.DoesNotMatch("og_[0-9a-f]{12}_", Server.Process.Output);
        Assert.Contains("/api/agent/telemetry", Server.Process.Output);
    }

    [Fact]
    public async Task Another_tenants_feeds_do_not_open()
    {
        var (owner, stranger) = (await service.KeyAsync("feeding"), await service.KeyAsync("fasting"));
        var estate = await new Estate(Server, owner).BuildAsync();

        foreach (var path in new[] { estate.Live, estate.Simulated, "/v1/fleets/secret-fleet" })
        {
            using var own = await Server.OpenFeedAsync(path, owner);
            using var foreign = await Server.OpenFeedAsync(path, stranger);
            Assert.Equal((HttpStatusCode.OK, HttpStatusCode.NotFound), (own.StatusCode, foreign.StatusCode));
        }
    }

    [Fact]
    public async Task The_document_has_every_route_and_an_example_of_every_body()
    {
        var document = await Server.GetAsync("/openapi.json");
        var text = document.ToJsonString();

        Assert.StartsWith("3.1", document["openapi"].Text());
        Assert.All(
            (await RoutesAsync()).Where(route => !IsFile(route)), route =>
        {
            var operation = OperationOf(document, route);
            Assert.True(operation?["summary"] is not null, $"The document lacks {route}.");
            Assert.Equal(IsPage(route), operation["security"] is null);
            Assert.Equal(route[0] == 'P' && !route.EndsWith("/resume", StringComparison.Ordinal), ExamplesOf(operation).Any());
        });
        Assert.All(Regex.Matches(text, "\"#/(components/[^\"]+)\""), reference =>
            Assert.NotNull(reference.Groups[1].Value.Split('/').Aggregate<string, JsonNode?>(document, (node, name) => node?[name])));
    }

    [Fact]
    public async Task The_probes_and_the_reference_need_no_key_and_the_page_may_ask_no_other_host()
    {
        await Server.GetAsync("/healthz");
        await Server.GetAsync("/readyz");
        using var page = await Server.SendAsync("GET /reference/");
        var scripts = Regex.Matches(await page.Content.ReadAsStringAsync(Cancellation), "src=\"([^\"]+)\"");

        Assert.StartsWith("default-src 'self'", page.Headers.GetValues("Content-Security-Policy").Single());
        Assert.NotEmpty(scripts);
        foreach (var script in scripts.Select(match => new Uri(page.RequestMessage!.RequestUri!, match.Groups[1].Value)))
        {
            Assert.StartsWith(Server.Url, script.AbsoluteUri);
            (await Server.SendAsync($"GET {script.PathAndQuery}")).EnsureSuccessStatusCode();
        }

        await Server.CallAsync(HttpStatusCode.Unauthorized, "GET /v1/no-such-route");
    }

    private static bool IsPage(string route) => route is "GET /healthz" or "GET /readyz" || IsFile(route);

    /// <summary>The same for every tenant, and no part of the API's document.</summary>
    private static bool IsFile(string route) => route.Split('/')[1] is "" or "openapi.json" or "reference" or "schema" or "console";

    private static JsonNode? OperationOf(JsonNode document, string route) =>
        document["paths"]![route.Split(' ')[1]]?[route.Split(' ')[0].ToLowerInvariant()];

    private static IEnumerable<string> ExamplesOf(JsonNode? operation) => (operation?["requestBody"]?["content"]?.AsObject() ?? [])
        .Select(type => type.Value!["example"]!)
        .Select(example => example.GetValueKind() == JsonValueKind.String ? example.GetValue<string>() : example.ToJsonString());

    /// <summary>In an order in which the owner's calls all work: what destroys comes last.</summary>
    private static List<Stop> Stops(Estate own)
    {
        const HttpStatusCode Ok = HttpStatusCode.OK, Created = HttpStatusCode.Created, Empty = HttpStatusCode.NoContent;
        const HttpStatusCode Conflict = HttpStatusCode.Conflict;
        const string Run = "/api/deployments/{id}", Fleet = "/v1/fleets/secret-fleet";
        const string Input = "step_id=capture&attempt=1&name=output", Output = "step_id=detect&attempt=1&name=output";
        var digest = Estate.Digest;
        return
        [
            Own("GET /v1", Read, Ok), Own("GET /v1/limits", Read, Ok), Own("GET /v1/presets", Read, Ok), Own("GET /v1/examples", Read, Ok),
            new("GET /v1/catalog/{id}", Read, "/v1/catalog/A0777"),
            Own("POST /v1/catalog", Operate, Ok), Own("POST /v1/catalog/sync", Operate, Ok), Own("POST /v1/environment", Operate, Ok),
            Own("POST /v1/plan", Operate, Created), Own("POST /v1/constellation/plan", Operate, Created),
            new("GET /v1/plan/{id}", Read, $"/v1/plan/{own.Plan}"),
            new("GET /v1/plan/{id}/events", Read, $"/v1/plan/{own.Plan}/events"),
            new("GET /v1/plan/{id}/timeline", Read, $"/v1/plan/{own.Plan}/timeline"),
            new("POST /api/deployments", Operate, "/api/deployments", Created),
            Own("GET /api/deployments", Read, Ok),
            new($"GET {Run}", Read, own.Live),
            new($"GET {Run}/events", Read, $"{own.Live}/events"),
            new($"GET {Run}/timeline", Read, $"{own.Live}/timeline"),
            new($"POST {Run}/faults", Operate, $"{own.Simulated}/faults"),
            new($"POST {Run}/resume", Operate, $"{own.Simulated}/resume", Conflict),
            new($"GET {Run}/results", Read, $"{own.Finished}/results"),
            new($"GET {Run}/results/{{sha256}}", Read, $"{own.Finished}/results/{digest}?step_id=capture"),
            new($"GET {Run}/logs", Read, $"{own.Finished}/logs"),
            new($"GET {Run}/logs/{{sha256}}", Read, $"{own.Finished}/logs/{digest}?step_id=capture&attempt=1"),
            new("GET /api/agent/workloads", AgentKey, "/api/agent/workloads", Ok, Empty),
            Own("GET /api/agent/workloads/all", AgentKey, Ok),
            new($"POST {Run}/events", AgentKey, $"{own.Live}/events", Created),
            new($"GET {Run}/bundle", AgentKey, $"{own.Live}/bundle?{Input}", Ok, Conflict),
            new($"GET {Run}/bundle/{{sha256}}", AgentKey, $"{own.Live}/bundle/{digest}?{Input}", Ok, Conflict),
            new($"PUT {Run}/bundle/{{sha256}}", AgentKey, $"{own.Live}/bundle/{digest}?{Output}", Empty, Conflict),
            new($"PUT {Run}/bundle", AgentKey, $"{own.Live}/bundle?{Output}", Ok, Conflict),
            Own("POST /api/agent/register", AgentKey, Created), Own("POST /api/agent/telemetry", AgentKey, Ok),
            Own("GET /v1/fleets", Read, Ok),
            new("GET /v1/fleets/{id}", Read, Fleet),
            new("GET /v1/fleets/{id}/events", Read, $"{Fleet}/events"),
            new("POST /v1/fleets/{id}/commands", Operate, $"{Fleet}/commands", HttpStatusCode.Accepted),
            new($"DELETE {Run}", Operate, own.Live),
            new($"DELETE {Run}/record", Operate, $"{own.Finished}/record", Empty),
            new("DELETE /v1/plan/{id}", Operate, $"/v1/plan/{own.IdlePlan}", Empty),
            Own("POST /api/agent/depart", AgentKey, Ok),
            new("DELETE /v1/fleets/{id}", Operate, Fleet),
            new("PUT /v1/fleets/{id}", Operate, Fleet, Ok, Ok),
        ];

        // A route that names nothing serves each tenant from what is its own.
        static Stop Own(string route, KeyScope scope, HttpStatusCode status) => new(route, scope, route.Split(' ')[1], status, status);
    }

    private async Task<List<string>> RoutesAsync()
    {
        var index = await Server.CallAsync(HttpStatusCode.OK, "GET /v1", null, $"Authorization: Bearer {service.FirstKey}");
        return [.. index["routes"]!.AsArray().Select(route => $"{route!["method"]} {route["path"]}")];
    }

    private async Task<Dictionary<KeyScope, string>> KeysOfAsync(string tenant) => new()
    {
        [Read] = await service.KeyAsync(tenant, Read),
        [Operate] = await service.KeyAsync(tenant),
        [AgentKey] = await service.KeyAsync(tenant, AgentKey, "scout"),
    };

    private sealed record Stop(
        string Route, KeyScope Scope, string Path, HttpStatusCode ForOwner = HttpStatusCode.OK,
            HttpStatusCode ForStranger = HttpStatusCode.NotFound);
}
