using System.Net;
using System.Text.Json.Nodes;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Live;

/// <summary>A fleet of its own on the shared service, over a ring of stations on the equator, with real agents.</summary>
/// <remarks>Handlers are shell scripts. <c>mark NAME</c> tells the test where one is, and <c>await NAME</c> waits for the test.</remarks>
internal sealed class Bench(Server server) : IAsyncDisposable
{
    private const string Prelude = """
        set -eu
        signals=$1
        mark() { echo $$ >"$signals/$1.new" && mv "$signals/$1.new" "$signals/$1"; }
        await() { until [ -e "$signals/$1" ]; do sleep 0.05; done; }
        save() {
          mkdir "$ORBITAL_CHECKPOINT_DIR/next"; cp "$2" "$ORBITAL_CHECKPOINT_DIR/next"
          mv "$ORBITAL_CHECKPOINT_DIR/next" "$ORBITAL_CHECKPOINT_DIR/$1"
        }
        cd "$ORBITAL_OUTPUT_DIR"

        """;

    private readonly string _fleet = $"f{Guid.NewGuid():N}"[..12];
    private readonly List<Orbital> _agents = [];
    private readonly List<string> _runs = [];
    private readonly Dictionary<string, string> _handlers = [];

    public Scratch Files { get; } = new();

    public Dictionary<string, string>? AgentVariables { get; init; }

    /// <summary>A step whose handler has its name.</summary>
    public static string Step(string id, string fields = "") =>
        $$"""{ {{fields}} "id": "{{id}}", "handler": "{{id}}", "duration_s": 20, "output_data_mb": 0.01 }""";

    public static bool IsRunning(int processId)
    {
        try
        {
            return Orbital.Signal(processId, 0) == 0
                && !(OperatingSystem.IsLinux() && File.ReadAllText($"/proc/{processId}/stat").Contains(") Z "));
        }
        catch (IOException)
        {
            return false;
        }
    }

    public string IdOf(string satellite) => satellite == "ground" ? satellite : $"{_fleet}-{satellite}";

    public void Handle(string handler, string script) => _handlers[handler] = Files.Write($"{handler}.sh", Prelude + script);

    /// <param name="satellites">Each letter is one. The first is the fastest, so plans begin there.</param>
    public Task FormAsync(string satellites, double altitudeKm = 1500)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The agent does not run on Windows.");
        var fleet = satellites.Select((name, index) => $$$"""
            {"satellite_id": "{{{IdOf($"{name}")}}}", "_role": "TRANSIENT", "bus": {"compute_speed": {{{(index == 0 ? 1 : 0.5)}}}},
             "orbit": {"altitude_km": {{{altitudeKm}}}, "inclination_deg": 0, "mean_anomaly_deg": {{{5 * index}}}}}
            """);
        return server.CallAsync(HttpStatusCode.OK, $"PUT /v1/fleets/{_fleet}", $$"""{"fleet": [{{string.Join(',', fleet)}}]}""");
    }

    public Orbital Launch(string satellite, string? url = null, double heartbeatS = 60, string more = "")
    {
        var handlers = _handlers.Select(handler => $"{handler.Key} = ['sh', './{handler.Key}.sh', './']");
        Files.Write($"{satellite}.health", "battery_percent = 90\ntemperature_c = 20");
        var config = Files.Write($"{satellite}.toml", $"""
            state_dir = "{satellite}.state"
            heartbeat_s = {heartbeatS}
            stop_grace_s = 0.3
            health.file = "{satellite}.health"
            {more}
            [handlers]
            {string.Join('\n', handlers)}
            """);
        _agents.Add(
            new Orbital(["agent", "--server", url ?? server.Url, "--satellite", IdOf(satellite), "--config", config], AgentVariables));
        return _agents[^1];
    }

    public async Task<Orbital> StartAsync(string satellite, string? url = null, double heartbeatS = 60, string more = "")
    {
        var agent = Launch(satellite, url, heartbeatS, more);
        await agent.WaitForLineAsync("State: ");
        return agent;
    }

    public Task<JsonNode> PlanAsync(params string[] steps)
    {
        var stations = Enumerable.Range(-3, 8).Select(n => $$"""{"id": "s{{n}}", "lat": 0, "lon": {{45 * n}}}""");
        return server.PlanAsync($$$"""
            {"fleet_id": "{{{_fleet}}}", "policy": {"objective": "min_latency"}, "custom_job": {"steps": [{{{string.Join(',', steps)}}}]},
             "options": {"ground_stations": [{{{string.Join(',', stations)}}}]}}
            """);
    }

    public Task<JsonNode> OrderAsync(HttpStatusCode expected, JsonNode plan, double speed) =>
        server.CallAsync(
            expected, "POST /api/deployments", $$"""{"plan_id": "{{plan["id"]}}", "mode": "live", "speed_multiplier": {{speed}}}""");

    /// <returns>The deployment's path.</returns>
    public async Task<string> DeployAsync(JsonNode plan, double speed = 50)
    {
        _runs.Add($"/api/deployments/{(await OrderAsync(HttpStatusCode.Created, plan, speed))["id"]}");
        await Eventually.Async(async () => (await server.GetAsync(_runs[^1]))["status"].Text() != "pending");
        return _runs[^1];
    }

    public async Task<string> RunAsync(params string[] steps) => await DeployAsync(await PlanAsync(steps));

    /// <returns>The id of the handler's process.</returns>
    public async Task<int> MarkAsync(string name)
    {
        await Eventually.Async(() => File.Exists(Files.PathOf(name)));
        return int.Parse(File.ReadAllText(Files.PathOf(name)), System.Globalization.CultureInfo.InvariantCulture);
    }

    public void Release(string name) => Files.Write(name, "");

    public async Task<List<JsonNode>> EventsAsync(string run, string type) =>
        [.. (await server.EventsAsync(run)).Where(e => e!["type"].Text() == type).Select(e => e!)];

    public Task HearAsync(string run, string type) =>
        Eventually.Async(async () => (await EventsAsync(run, type)).Count > 0);

    /// <summary>Waits for the run to end, and downloads its files as a user would.</summary>
    /// <returns>Their text, by their paths.</returns>
    public async Task<Dictionary<string, string>> FinishAsync(string run, string status = "completed")
    {
        var folder = Files.PathOf(run.Split('/')[^1]);
        var outcome = await Orbital.RunAsync("results", run.Split('/')[^1], "--wait", "--json", "--server", server.Url, "--out", folder);
        Assert.True(
            outcome.Json["status"].Text() == status,
            $"{outcome.Output}\n{string.Join('\n', _agents.Select(agent => agent.Output))}\n{await server.GetAsync(run)}");
        outcome.Expect(status == "completed" ? 0 : 4);
        var files = Directory.Exists(folder) ? Directory.GetFiles(folder, "*", SearchOption.AllDirectories) : [];
        return files.ToDictionary(path => Path.GetRelativePath(folder, path), File.ReadAllText);
    }

    public Task ClearedAsync(string satellite) =>
        Eventually.Async(() => Directory.GetDirectories(Files.PathOf($"{satellite}.state/runs")) is []);

    public async ValueTask DisposeAsync()
    {
        foreach (var run in _runs)
        {
            (await server.SendAsync($"DELETE {run}")).Dispose();
        }

        await Task.WhenAll(_agents.Select(agent => agent.DisposeAsync().AsTask()));
        Files.Dispose();
    }
}
