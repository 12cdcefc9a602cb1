using System.Net;
using System.Security.Cryptography;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Access;

/// <summary>One of each thing that a tenant can own. The test itself is the agent of the satellite <c>scout</c>.</summary>
internal sealed class Estate(Server server, string key)
{
    public const string Agent = "X-Agent-ID: scout-agent";
    public const string Content = "hello";

    public static string Digest { get; } = Convert.ToHexStringLower(SHA256.HashData("hello"u8));

    /// <summary>A plan that nothing runs.</summary>
    public string IdlePlan { get; private set; } = "";

    public string Plan { get; private set; } = "";

    /// <summary>The path of a simulated run that hardly moves.</summary>
    public string Simulated { get; private set; } = "";

    /// <summary>The path of a live run that has completed, with a result and a log of its step <c>capture</c>.</summary>
    public string Finished { get; private set; } = "";

    /// <summary>The path of a live run whose step <c>detect</c> is under way, with the output of <c>capture</c> at hand.</summary>
    public string Live { get; private set; } = "";

    public async Task<Estate> BuildAsync()
    {
        await server.CallAsync(HttpStatusCode.OK, "POST /v1/catalog", Samples.Elements(first: 100_777, count: 1), key);
        await server.CallAsync(HttpStatusCode.OK, "PUT /v1/fleets/secret-fleet", """
            {"fleet": [{"satellite_id": "scout", "_role": "NONE", "orbit": {"altitude_km": 1500, "inclination_deg": 0}}]}
            """, key);
        await RegisterAsync();

        const string Capture = """{"id": "capture", "duration_s": 20, "output_data_mb": 0.01}""";
        Finished = await StartLiveAsync(await PlanAsync(Capture));
        await ReportAsync(Finished, "job.completed", "capture");
        await Eventually.Async(
            async () => (await server.CallAsync(HttpStatusCode.OK, $"GET {Finished}", null, key))["status"].Text() == "completed");

        Plan = await PlanAsync(Capture + """, {"id": "detect", "duration_s": 900, "depends_on": ["capture"]}""");
        IdlePlan = await PlanAsync(Capture);
        Simulated = await DeployAsync(Plan, "simulated", speed: 0.01);
        Live = await StartLiveAsync(Plan);
        await ReportAsync(Live, "step.started", "detect");
        return this;
    }

    public async Task RegisterAsync()
    {
        await server.CallAsync(HttpStatusCode.Created, "POST /api/agent/register", """{"satellite_id": "scout"}""", key, Agent);
        await server.CallAsync(HttpStatusCode.OK, "POST /api/agent/telemetry", """{"interval_ms": 3600000}""", key, Agent);
    }

    private async Task<string> PlanAsync(string steps)
    {
        var stations = string.Join(',', Enumerable.Range(-3, 8).Select(n => $$"""{"id": "s{{n}}", "lat": 0, "lon": {{45 * n}}}"""));
        return (await server.CallAsync(HttpStatusCode.Created, "POST /v1/plan", $$$"""
            {"fleet_id": "secret-fleet", "custom_job": {"steps": [{{{steps}}}]}, "options": {"ground_stations": [{{{stations}}}]}}
            """, key))["id"].Text();
    }

    private async Task<string> DeployAsync(string plan, string mode, double speed)
    {
        var order = $$"""{"plan_id": "{{plan}}", "mode": "{{mode}}", "speed_multiplier": {{speed}}}""";
        return $"/api/deployments/{(await server.CallAsync(HttpStatusCode.Created, "POST /api/deployments", order, key))["id"]}";
    }

    /// <summary>Takes a live run as far as the end of <c>capture</c>.</summary>
    private async Task<string> StartLiveAsync(string plan)
    {
        var run = await DeployAsync(plan, "live", speed: 1);
        await Eventually.Async(async () =>
            (await server.SendAsync("GET /api/agent/workloads", null, key, Agent)).StatusCode == HttpStatusCode.OK);
        await ReportAsync(run, "step.started", "capture");
        foreach (var bundle in new[] { "output", "log" }.Select(name => $"step_id=capture&attempt=1&name={name}"))
        {
            (await server.SendAsync($"PUT {run}/bundle/{Digest}?{bundle}", Content, key, Agent)).EnsureSuccessStatusCode();
            var manifest = $$"""{"files": [{"path": "a", "bytes": 5, "sha256": "{{Digest}}"}]}""";
            await server.CallAsync(HttpStatusCode.OK, $"PUT {run}/bundle?{bundle}", manifest, key, Agent);
        }

        await ReportAsync(run, "step.completed", "capture");
        return run;
    }

    private async Task ReportAsync(string run, string type, string step) =>
        await server.CallAsync(
            HttpStatusCode.Created, $"POST {run}/events", $$"""{"type": "{{type}}", "step_id": "{{step}}"}""", key, Agent);
}
