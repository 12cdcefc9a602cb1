using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Recovery;

/// <summary>These print how long each recovery took, and assert only that it happens.</summary>
public sealed class OutageTests(ITestOutputHelper output) : IAsyncLifetime
{
    private readonly OwnAzurite _storage = new();

    public async ValueTask InitializeAsync() => await _storage.StartAsync();

    public ValueTask DisposeAsync() => _storage.DisposeAsync();

    [Theory]
    [InlineData("stopped")]
    [InlineData("frozen")]
    public async Task While_storage_is_away_requests_get_503_and_all_goes_on_when_it_is_back(string how)
    {
        await using var server = await _storage.ServeAsync(Ports.FindFree());
        var plan = await server.PlanAsync(Samples.Request());
        var (order, key) = ($$"""{"plan_id": "{{plan["id"]}}", "speed_multiplier": 0}""", "Idempotency-Key: during the outage");
        using var feed = await server.OpenFeedAsync(await server.DeployAsync(plan, speed: (double)plan["plan"]!["total_duration_s"]! / 5));

        await (how == "stopped" ? _storage.StopAsync()
            : Task.Run(() => _storage.Signal(Orbital.Sigstop), TestContext.Current.CancellationToken));
        await TimeAsync("The first 503", () => AssertRefusedAsync(server, "POST /api/deployments", order, key));
        await Eventually.Async(async () => !await IsReadyAsync(server));
        Assert.Contains("storage is away", await AssertRefusedAsync(server, "GET /readyz"));
        await TimeAsync("A later 503", () => AssertRefusedAsync(server, $"GET /v1/plan/{plan["id"]}"));
        await AssertRefusedAsync(server, "POST /v1/plan", Samples.Request());
        await server.GetAsync("/healthz");

        await (how == "stopped" ? _storage.StartAsync()
            : Task.Run(() => _storage.Signal(Orbital.Sigcont), TestContext.Current.CancellationToken));
        await TimeAsync("Ready again", () => Eventually.Async(() => IsReadyAsync(server)));
        Assert.Equal(plan["events"].Text(), (await feed.ReadFeedAsync()).Text());
        var repeated = await server.CallAsync(HttpStatusCode.Created, "POST /api/deployments", order, key);
        await server.WaitForStatusAsync($"/api/deployments/{repeated["id"]}", "completed");
        Assert.Equal(2, (int)(await server.GetAsync("/api/deployments"))["total"]!);
    }

    [Fact]
    public async Task The_runs_of_a_killed_silo_move_with_no_request()
    {
        await using var first = await _storage.ServeAsync(Ports.FindFree());
        await using var second =
            await _storage.ServeAsync(Ports.FindFree(), "--silo-address", OperatingSystem.IsLinux() ? "127.0.0.2" : "127.0.0.1");
        var runs = await DeployManyAsync(first, second);

        await second.Process.StopAsync(Orbital.Sigkill);

        await TimeAsync("Every run going on", () => AllGoOnAsync(runs));
    }

    [Fact]
    public async Task Reads_and_new_deployments_wait_out_a_killed_silo()
    {
        await using var silos = new Silos(_storage);
        await silos.StartMissingAsync();
        var runs = await DeployManyAsync(silos[0], silos[1]);
        var plan = new JsonObject { ["id"] = (await silos[0].GetAsync(runs[0]))["plan_id"].Text() };

        await silos.KillAsync(1);

        await TimeAsync("Every request answered", () => Task.WhenAll(
            runs.SelectMany(run => new Task[] { silos[0].GetAsync(run), silos[0].DeployAsync(plan, speed: 0) })));
    }

    [Theory]
    [InlineData("the same")]
    [InlineData("another")]
    public async Task The_runs_of_a_lone_silo_go_on_when_it_comes_back_at(string endpoint)
    {
        var port = Ports.FindFree();
        await using var killed = await _storage.ServeAsync(port);
        var runs = await DeployManyAsync(killed);
        await killed.Process.StopAsync(Orbital.Sigkill);

        var goingOn = TimeAsync("Every run going on", () => AllGoOnAsync(runs));
        var starting = _storage.ServeAsync(endpoint == "another" ? Ports.FindFree() : port);
        await TimeAsync("Listening", () => starting);
        await using var back = await starting;
        await goingOn;
    }

    private static async Task<string[]> DeployManyAsync(params Server[] servers)
    {
        // An event every second or so, for ten minutes.
        var plan = await servers[0].PlanAsync(Samples.Request().Replace("interval_s\": 60", "interval_s\": 1", StringComparison.Ordinal));
        var runs = await Task.WhenAll(Enumerable.Range(0, 12).Select(n => servers[n % servers.Length].DeployAsync(plan, speed: 1)));
        await Task.WhenAll(runs.Select(run => servers[0].WaitForStatusAsync(run, "running")));
        return runs;
    }

    private static async Task<bool> IsReadyAsync(Server server)
    {
        using var response = await server.SendAsync("GET /readyz");
        return response.IsSuccessStatusCode;
    }

    private static async Task<string> AssertRefusedAsync(Server server, string route, string? body = null, params string[] headers)
    {
        using var response = await server.SendAsync(route, body, headers);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, response.StatusCode);
        Assert.NotNull(response.Headers.RetryAfter?.Delta);
        return await response.Content.ReadAsStringAsync();
    }

    /// <summary>Watches storage, not the API, until each run has committed more events.</summary>
    private Task AllGoOnAsync(string[] runs) => Task.WhenAll(runs.Select(async run =>
    {
        var head = _storage.Blobs.GetBlobContainerClient("orbital-grains").GetBlobClient($"run-plan/default.{run.Split('/')[^1]}.json");
        var before = await CountAsync();
        while (await CountAsync() == before)
        {
            await Task.Delay(250);
        }

        async Task<int> CountAsync() =>
            (int)JsonNode.Parse((await head.DownloadContentAsync()).Value.Content)!["value"]!["head"]!["header"]!["event_count"]!;
    })).WaitAsync(Eventually.Patience);

    private async Task TimeAsync(string what, Func<Task> action)
    {
        var watch = Stopwatch.StartNew();
        await action();
        output.WriteLine($"{what}: {watch.Elapsed.TotalSeconds:0.00} s");
    }
}
