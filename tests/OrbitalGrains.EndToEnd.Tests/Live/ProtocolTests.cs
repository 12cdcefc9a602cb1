using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using OrbitalGrains.EndToEnd.Tests.Api;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Live;

/// <summary>The test itself is the agent.</summary>
[Collection(nameof(ServiceFixture))]
public sealed class ProtocolTests(ServiceFixture service) : IAsyncDisposable
{
    private const string Work = """{"id": "work", "location": "onboard", "duration_s": 600, "output_data_mb": 10}""";

    private readonly Bench _bench = new(service.Server);

    private Server Server => service.Server;

    private string Agent => $"X-Agent-ID: {_bench.IdOf("a")}";

    [Fact]
    public async Task A_plain_agent_that_echoes_its_workload_carries_a_run_to_completed()
    {
        await RegisterAsync();
        Assert.Equal(HttpStatusCode.NoContent, (await Server.SendAsync("GET /api/agent/workloads", null, Agent)).StatusCode);
        var run = await _bench.DeployAsync(speed: 1, plan: await _bench.PlanAsync(
            Work,
            """{"id": "pack", "location": "onboard", "duration_s": 60, "output_data_mb": 5, "depends_on": ["work"]}""",
            """{"id": "report", "location": "ground", "duration_s": 300, "depends_on": ["pack"]}"""));

        var workload = await Server.CallAsync(HttpStatusCode.OK, "GET /api/agent/workloads", null, Agent);
        foreach (var planned in workload["events"]!.AsArray())
        {
            await Server.CallAsync(HttpStatusCode.Created, $"POST {run}/events", planned!.ToJsonString(), Agent);
        }

        await Server.WaitForStatusAsync(run, "completed");
        Assert.NotEmpty(await _bench.EventsAsync(run, "transfer.completed"));
        Assert.Equal(3, (await _bench.EventsAsync(run, "step.completed")).Count);
    }

    [Theory]
    [InlineData(HttpStatusCode.Created,
        """{"type": "step.progress", "step_id": "work", "payload": {"attempt": [], "tier": 7, "progress_s": "x"}}""")]
    [InlineData(HttpStatusCode.Created, """{"type": "orbit.eclipse_entered", "step_id": "", "payload": "dark"}""")]
    [InlineData(HttpStatusCode.BadRequest, """{"step_id": "work"}""")]
    [InlineData(HttpStatusCode.BadRequest, """{"type": "step.started", "step_id": "other"}""")]
    [InlineData(HttpStatusCode.Conflict, """{"type": "step.completed", "step_id": "work", "payload": {"attempt": 2}}""")]
    public async Task A_report_is_read_with_tolerance_and_judged_by_its_step_and_attempt(HttpStatusCode expected, string report)
    {
        await RegisterAsync();
        var run = await _bench.DeployAsync(await _bench.PlanAsync(Work), speed: 1);

        await Server.CallAsync(expected, $"POST {run}/events", report, Agent);

        await Server.CallAsync(HttpStatusCode.BadRequest, $"POST {run}/events", report);
        var stranger = await Server.CallAsync(HttpStatusCode.NotFound, $"POST {run}/events", report, "X-Agent-ID: nobody");
        Assert.Equal("not_registered", stranger["error"]!["code"].Text());
    }

    [Fact]
    public async Task The_list_of_workloads_waits_for_a_change()
    {
        await RegisterAsync();
        var idle = await Server.CallAsync(HttpStatusCode.OK, "GET /api/agent/workloads/all", null, Agent);

        var waiting = Server.CallAsync(HttpStatusCode.OK, $"GET /api/agent/workloads/all?wait_s=60&after={idle["version"]}", null, Agent);
        var run = await _bench.DeployAsync(await _bench.PlanAsync(Work), speed: 1);

        Assert.Equal([run.Split('/')[^1]], (await waiting)["workloads"].Each("deployment_id"));
        await Server.CallAsync(HttpStatusCode.NotFound, "POST /api/deployments/none/events", """{"type": "step.started"}""", Agent);
    }

    [Fact]
    public async Task A_bundle_needs_its_own_attempt_true_checksums_and_names_that_stay_inside_it()
    {
        await RegisterAsync();
        var run = await _bench.DeployAsync(await _bench.PlanAsync(Work), speed: 1);
        const string Bundle = "step_id=work&attempt=1&name=output";
        var digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes("hello")));

        var damaged = await Server.CallAsync(HttpStatusCode.BadRequest, $"PUT {run}/bundle/{digest}?{Bundle}", "jello", Agent);
        Assert.Equal("checksum_mismatch", damaged["error"]!["code"].Text());
        Assert.Equal(digest, (await CommitAsync(HttpStatusCode.OK, "a"))["missing"]![0].Text());
        Assert.Equal(HttpStatusCode.NoContent, (await Server.SendAsync($"PUT {run}/bundle/{digest}?{Bundle}", "hello", Agent)).StatusCode);
        await CommitAsync(HttpStatusCode.BadRequest, "../a");
        await CommitAsync(HttpStatusCode.BadRequest, "/a");
        await CommitAsync(HttpStatusCode.Conflict, "a", "step_id=work&attempt=2&name=output");
        await CommitAsync(HttpStatusCode.BadRequest, "a", "step_id=work&attempt=first&name=output");
        Assert.Empty((await CommitAsync(HttpStatusCode.OK, "a"))["missing"]!.AsArray());

        // It has reached neither another step nor the ground.
        await Server.CallAsync(HttpStatusCode.Conflict, $"GET {run}/bundle/{digest}?{Bundle}", null, Agent);
        await Server.CallAsync(HttpStatusCode.NotFound, $"GET {run}/results/{digest}?step_id=work");

        Task<JsonNode> CommitAsync(HttpStatusCode expected, string path, string bundle = Bundle) => Server.CallAsync(
            expected, $"PUT {run}/bundle?{bundle}", $$"""{"files": [{"path": "{{path}}", "bytes": 5, "sha256": "{{digest}}"}]}""", Agent);
    }

    public ValueTask DisposeAsync() => _bench.DisposeAsync();

    private async Task RegisterAsync()
    {
        await _bench.FormAsync("a");
        await Server.CallAsync(HttpStatusCode.Created, "POST /api/agent/register", $$"""{"satellite_id": "{{_bench.IdOf("a")}}"}""", Agent);
    }
}
