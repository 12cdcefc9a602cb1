using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.EndToEnd.Tests.Harness;
using OrbitalGrains.EndToEnd.Tests.Live;

namespace OrbitalGrains.EndToEnd.Tests.Telemetry;

public sealed class TraceTests : IAsyncDisposable
{
    private readonly Dashboard _dashboard = new();
    private readonly OwnAzurite _storage = new();
    private readonly string _traceId = ActivityTraceId.CreateRandom().ToHexString();
    private readonly string _callerId = ActivitySpanId.CreateRandom().ToHexString();

    private string TraceHeader => $"traceparent: 00-{_traceId}-{_callerId}-01";

    public async ValueTask DisposeAsync()
    {
        _dashboard.Dispose();
        await _storage.DisposeAsync();
    }

    [Fact]
    public async Task One_trace_runs_through_the_planner_a_restart_the_grains_a_failover_and_the_stream()
    {
        await Task.WhenAll(_dashboard.StartAsync(), _storage.StartAsync());
        string[] options = ["--storage", _storage.ConnectionString, "--silo-port", $"{Ports.FindFree()}", "--log-format", "json"];
        await using var first = await Server.StartAsync(options, _dashboard.Variables);
        var plan = await first.CallAsync(HttpStatusCode.Created, "POST /v1/plan", Samples.Request(), TraceHeader);
        var order = $$"""{"plan_id": "{{plan["id"]}}", "speed_multiplier": 1}""";
        var run = $"/api/deployments/{(await first.CallAsync(HttpStatusCode.Created, "POST /api/deployments", order, TraceHeader))["id"]}";
        await _dashboard.WaitForAsync(_traceId, "resolve", "search", "verify", "rehearse", "store", "IPlanGrain/DeployAsync", "turn");
        await first.Process.StopAsync(Orbital.Sigkill);

        // Neither of these requests names the trace: the run remembers it.
        await using var second = await Server.StartAsync(options, _dashboard.Variables);
        using var feed = await second.OpenFeedAsync(run);
        await second.CallAsync(
            HttpStatusCode.OK, $"POST {run}/faults", """{"type": "battery", "value": 5, "step_id": "work", "after_s": 4}""");

        var spans = await _dashboard.WaitForAsync(
            _traceId, "inject", "failover", "replan", "IStepGrain/TellAsync", "ISatelliteGrain/TellAsync", "events publish",
            "events receive");
        Assert.Equal("battery_critical", Assert.Single(spans, span => span.Name == "failover").Tags["orbital.failover.reason"]);
        Assert.Contains(_traceId, await second.Process.WaitForLineAsync("failed over"));
        Assert.All(second.Process.Output.TrimEnd().Split('\n'), line => Assert.NotEmpty(JsonNode.Parse(line)!["Message"].Text()));
        await Eventually.Async(async () => (await _dashboard.ReadAsync("logs")).Contains("failed over", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_live_runs_trace_reaches_the_agent_and_comes_back_and_polling_leaves_none()
    {
        await _dashboard.StartAsync();
        await using var server = await Server.StartAsync(["--storage", "memory"], _dashboard.Variables);
        await using var bench = new Bench(server) { AgentVariables = _dashboard.Variables };
        bench.Handle("work", "echo done >notes");
        await bench.FormAsync("a");
        await bench.StartAsync("a", heartbeatS: 1);
        await server.GetAsync("/readyz");
        var order = $$"""{"plan_id": "{{(await bench.PlanAsync(Bench.Step("work")))["id"]}}", "mode": "live", "speed_multiplier": 50}""";

        var run = await server.CallAsync(HttpStatusCode.Created, "POST /api/deployments", order, TraceHeader);

        await server.WaitForStatusAsync($"/api/deployments/{run["id"]}", "completed");
        var spans = await _dashboard.WaitForAsync(_traceId, "attempt", "send", "POST /api/deployments/{id}/events", "report");
        var attempt = Assert.Single(spans, span => span.Name == "attempt");
        Assert.Equal(("orbitalgrains-agent", "step.completed"), (attempt.Service, attempt.Tags["orbital.ending"]));
        await Eventually.Async(async () => await _dashboard.SpansAsync(_traceId) is var all
            && all.All(span => span.ParentId == _callerId || all.Any(parent => parent.Id == span.ParentId)));

        var everything = await _dashboard.SpansAsync(traceId: null);
        Assert.All(everything.Where(span => span.ParentId == ""), root => Assert.Matches("^(GET|PUT|POST) /", root.Name));
        Assert.DoesNotContain(everything, span => span.Name.Contains("Workload", StringComparison.OrdinalIgnoreCase));
        Assert.DoesNotContain(everything, span => span.Name is "GET /readyz" or "POST /api/agent/telemetry");
    }

    [Fact]
    public async Task No_key_is_in_any_log_or_span()
    {
        await Task.WhenAll(_dashboard.StartAsync(), _storage.StartAsync());
        var key = await _storage.MakeKeyAsync();
        await using var server = await Server.StartAsync(
            ["--storage", _storage.ConnectionString, "--silo-port", $"{Ports.FindFree()}", "--verbose"], _dashboard.Variables);

        await server.CallAsync(HttpStatusCode.Unauthorized, "GET /v1/presets", null, $"X-API-Key: {key}0");
        await server.CallAsync(HttpStatusCode.NotFound, "GET /v1/plan/none", null, $"Authorization: Bearer {key}");
        await server.CallAsync(HttpStatusCode.Created, "POST /v1/plan", Samples.Request(), $"X-API-Key: {key}", TraceHeader);

        await _dashboard.WaitForAsync(_traceId, "POST /v1/plan");
        var outcome = await server.Process.StopAsync(Orbital.Sigterm);
        Assert.All([outcome.Output + outcome.Errors, await _dashboard.ReadAsync("logs"), await _dashboard.ReadAsync("traces")], told =>
        {
            Assert.Contains("/v1/plan/none", told);
            Assert.DoesNotContain(key[^20..], told);
            Assert.DoesNotContain(_storage.Key.Split('+').MaxBy(part => part.Length)!.TrimEnd('='), told);
        });
    }

    [Fact]
    public async Task Metrics_alone_go_to_an_endpoint_of_their_own()
    {
        var url = $"http://127.0.0.1:{Ports.FindFree()}/";
        using var collector = new HttpListener { Prefixes = { url } };
        collector.Start();
        await using var server = await Server.StartAsync(["--storage", "memory"], new(_dashboard.Variables)
        {
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = $"{url}others",
            ["OTEL_EXPORTER_OTLP_METRICS_ENDPOINT"] = $"{url}metrics",
            ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
            ["OTEL_TRACES_EXPORTER"] = "none",
            ["OTEL_LOGS_EXPORTER"] = "none",
        });

        await server.DeployAsync(await server.PlanAsync(Samples.Request()), 0, """[{"type": "battery", "value": 5, "step_id": "work"}]""");

        await Eventually.Async(async () =>
        {
            var call = await collector.GetContextAsync().WaitAsync(Eventually.Patience);
            using var response = call.Response;
            Assert.Equal("/metrics", call.Request.RawUrl);
            var sent = Encoding.Latin1.GetString(await BinaryData.FromStreamAsync(call.Request.InputStream));
            return new[] { "orbital.failovers", "orbital.commit.duration", "http.server.request.duration" }.All(sent.Contains);
        });
    }
}
