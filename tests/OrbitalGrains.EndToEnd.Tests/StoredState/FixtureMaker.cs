using System.Net;
using System.Text.Json.Nodes;
using OrbitalGrains.EndToEnd.Tests.Fleets;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.StoredState;

/// <summary>Only for as long as format 1 is unreleased. After that, a change that breaks the fixture needs a migration.</summary>
public sealed class FixtureMaker : IAsyncDisposable
{
    private readonly Site _site = new();
    private readonly Dictionary<string, string> _runs = [];
    private readonly Dictionary<string, JsonNode> _answers = [];
    private Server _api = null!;

    [Fact(Explicit = true)]
    public async Task Make_the_fixture()
    {
        await _site.Storage.StartAsync();
        var (key, revokedKey) = (await _site.Storage.MakeKeyAsync(), await _site.Storage.MakeKeyAsync());
        var agentKey = await KeysAsync("create", "--scope", "agent", "--satellite", Site.Satellite);
        await KeysAsync("revoke", revokedKey);
        await using var server = _api = await _site.ServeAsync(key);
        await using var agent = _site.StartAgent(server, agentKey);

        await FillTheCatalogueAsync();
        await CommandAFleetAsync();
        var firstOrder = await RunToAnEndAsync();
        await LeaveALiveRunUnderWayAsync();
        await LeaveASimulationUnderWayAsync();

        // With the service gone, the agent's last checkpoint stays in its spool.
        await server.Process.StopAsync(Orbital.Sigkill);
        await agent.StopAsync(Orbital.Sigterm);
        var fixture = await Snapshot.TakeAsync(_site.Storage, _site.AgentState);

        // Only a crash leaves the intent to delete a run. It holds the same ticket as the run's hold on its plan.
        var hold = fixture.Keys.Single(name => name.Contains(".plan-hold.") && name.EndsWith(_runs["doomed"], StringComparison.Ordinal));
        fixture[$"orbital-documents/erasing/default.{_runs["doomed"]}"] = fixture[hold];
        string[] fields = [.. StoredKind.All.SelectMany(kind => kind.Fields)];
        new Notes(key, agentKey, revokedKey, firstOrder, _site.CelesTrak.Url.Port, _runs, _answers, fields).PutIn(fixture);
        fixture.Write(Site.FixturePath);
    }

    public ValueTask DisposeAsync() => _site.DisposeAsync();

    private static string Example(string name) => File.ReadAllText(Repository.PathOf($"examples/{name}"));

    private async Task FillTheCatalogueAsync()
    {
        _site.CelesTrak.Answer(200, Samples.Elements(first: 900_001, count: 1));
        await _api.CallAsync(HttpStatusCode.OK, "POST /v1/catalog", Samples.Elements(first: 900_000, count: 1));
        await _api.CallAsync(HttpStatusCode.OK, "POST /v1/catalog/sync", """{"group": "stations"}""");
        await NoteAsync("/v1/catalog/900000", "/v1/catalog/900001");
    }

    private async Task CommandAFleetAsync()
    {
        await _api.CallAsync(HttpStatusCode.OK, "PUT /v1/fleets/survey", Example("fleets/survey.toml"));
        await Task.WhenAll(_api.RegisterAsync("recorder"), _api.RegisterAsync("fore"), _api.RegisterAsync("aft"));

        // Enough for its log to fill a chunk.
        foreach (var command in Enumerable.Repeat("initialize", 20).Append("launch").Append("start"))
        {
            await _api.CommandAsync("survey", command);
        }

        await Eventually.Async(async () => await _api.EachAsync("survey", "state") == "RUN RUN RUN");
        await NoteAsync("/v1/fleets/survey", "/v1/fleets/survey/events?limit=500");
    }

    /// <returns>The order of the completed run, which came with an idempotency key.</returns>
    private async Task<string> RunToAnEndAsync()
    {
        var primitives = await _api.PlanAsync(Example("all-primitives.json"));
        var order = $$"""{"plan_id": "{{primitives["id"]}}", "speed_multiplier": 0}""";
        var first = await _api.CallAsync(HttpStatusCode.Created, "POST /api/deployments", order, "Idempotency-Key: first");
        await KeepAsync("completed", $"/api/deployments/{first["id"]}");
        await NoteAsync($"/v1/plan/{primitives["id"]}");

        // Enough steps for its rows to fill a chunk.
        var steps = Enumerable.Range(0, 65).Select(step => $$"""{"id": "s{{step}}", "duration_s": 10}""");
        var wide = await _api.PlanAsync($$$"""{"satellite_id": 900000, "custom_job": {"steps": [{{{string.Join(',', steps)}}}]}}""");
        var cancelled = await _api.DeployAsync(wide, speed: 0.01);
        await _api.CallAsync(HttpStatusCode.OK, $"DELETE {cancelled}");
        await KeepAsync("cancelled", cancelled);

        var doomed = await _api.DeployAsync(primitives, speed: 0);
        await _api.WaitForStatusAsync(doomed, "completed");
        _runs["doomed"] = doomed.Split('/')[^1];
        return order;
    }

    private async Task LeaveALiveRunUnderWayAsync()
    {
        await _api.CallAsync(HttpStatusCode.OK, "PUT /v1/fleets/bench", $"[{Site.Satellite}]\norbit.altitude_km = 550");
        await Eventually.Async(async () => await _api.EachAsync("bench", "present") == "true");
        var plan = await _api.PlanAsync("""
            {"fleet_id": "bench", "policy": {"objective": "min_latency"}, "custom_job": {"steps": [
              {"id": "shoot", "handler": "shoot", "duration_s": 10, "requires": {"compute": 0.5}},
              {"id": "work", "handler": "work", "duration_s": 600, "requires": {"compute": 0.5}, "checkpoint_interval_s": 10}]}}
            """);
        var order = $$"""{"plan_id": "{{plan["id"]}}", "mode": "live"}""";
        _runs["live"] = (await _api.CallAsync(HttpStatusCode.Created, "POST /api/deployments", order))["id"].Text();
        var run = $"/api/deployments/{_runs["live"]}";
        await HearAsync(run, "checkpoint.saved", "step.completed");
        await NoteAsync($"{run}/results", $"{run}/logs");
    }

    private async Task LeaveASimulationUnderWayAsync()
    {
        // More checkpoints than the example's, so that a log fills a chunk.
        var plan = await _api.PlanAsync(Example("wildfire.json").Replace("interval_s\": 60", "interval_s\": 10", StringComparison.Ordinal));
        const string Silence = """[{"type": "silence", "step_id": "detect_california", "after_s": 100}]""";
        await KeepAsync("interrupted", await _api.DeployAsync(plan, speed: 0, Silence));

        var speed = (double)plan["plan"]!["total_duration_s"]! / 60;
        var run = await _api.DeployAsync(plan, speed, """[{"type": "battery", "value": 5, "step_id": "fuse", "after_s": 1}]""");
        await HearAsync(run, "step.completed");
        Assert.Equal("running", (await _api.GetAsync(run))["status"].Text());
        _runs["running"] = run.Split('/')[^1];
    }

    private async Task KeepAsync(string status, string run)
    {
        await _api.WaitForStatusAsync(run, status);
        await NoteAsync(run, $"{run}/events?limit=500");
        _runs[status] = run.Split('/')[^1];
    }

    /// <summary>Notes the events so far, but not their total, which will grow.</summary>
    private async Task HearAsync(string run, params string[] types)
    {
        await Eventually.Async(async () => !types.Except((await _api.EventsAsync(run)).Each("type")).Any());
        _answers[$"{run}/events?limit=500"] = new JsonObject { ["events"] = (await _api.EventsAsync(run)).DeepClone() };
    }

    private async Task NoteAsync(params string[] paths)
    {
        foreach (var path in paths)
        {
            _answers[path] = await _api.GetAsync(path);
        }
    }

    private async Task<string> KeysAsync(params string[] arguments) =>
        (await Orbital.RunAsync(["keys", .. arguments, "--storage", _site.Storage.ConnectionString])).Expect(0).Output.Trim();
}
