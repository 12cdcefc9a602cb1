using System.Net;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Api;

[Collection(nameof(ServiceFixture))]
public sealed class PlanningApiTests(ServiceFixture service)
{
    private Server Api => service.Server;

    [Fact]
    public async Task The_service_is_ready_and_lists_its_routes_and_presets()
    {
        var presets = await Api.GetAsync("/v1/presets");

        Assert.Equal("alive", (await Api.GetAsync("/healthz"))["status"].Text());
        Assert.Equal("ready", (await Api.GetAsync("/readyz"))["status"].Text());
        Assert.Contains("/api/deployments/{id}/events", (await Api.GetAsync("/v1"))["routes"].Each("path"));
        Assert.Equal(5, (int)presets["count"]!);
        Assert.Contains("split-learning", presets["presets"].Each("id"));
    }

    [Fact]
    public async Task Imported_elements_are_served_and_planned_on_and_the_plan_is_stored()
    {
        var import = await Api.CallAsync(HttpStatusCode.OK, "POST /v1/catalog", Samples.Elements(first: 900_000, count: 12));
        var request = Samples.Request(""" "satellite_ids": [900000, 900001, 900002], """);
        var plan = await Api.PlanAsync(request);
        var again = await Api.CallAsync(HttpStatusCode.Created, "POST /v1/constellation/plan", request);
        var events = await Api.GetAsync($"/v1/plan/{plan["id"]}/events");

        Assert.Equal(12, (int)import["imported"]!);
        Assert.Equal("RING 1", (await Api.GetAsync("/v1/catalog/900001"))["OBJECT_NAME"].Text());
        Assert.Equal(["work", "report"], plan["plan"]!["segments"].Each("step_id"));
        Assert.Equal(plan["plan"].Text(), again["plan"].Text());
        Assert.Equal(plan.Text(), (await Api.GetAsync($"/v1/plan/{plan["id"]}")).Text());
        Assert.Equal(plan["events"].Text(), events["events"].Text());
        Assert.Equal("job.completed", events["events"].Each("type")[(int)events["count"]! - 1]);
    }

    [Fact]
    public async Task The_environment_has_windows_passes_and_a_track()
    {
        const string Request = """{"satellite_id": 25544, "options": {"start_time": "2026-07-24T00:00:00Z", "track_step_s": 3600}}""";

        var satellite = (await Api.CallAsync(HttpStatusCode.OK, "POST /v1/environment", Request))["satellites"]![0]!;

        Assert.Equal(["eclipse", "sunlit"], satellite["windows"].Each("type").Distinct().Order());
        Assert.NotEmpty(satellite["ground_passes"]!.AsArray());
        Assert.Equal(13, satellite["track"]!.AsArray().Count);
    }

    [Theory]
    [InlineData("GET /nowhere", null, 404, "not_found", "/nowhere")]
    [InlineData("PUT /v1/plan", "{}", 405, "method_not_allowed", "POST")]
    [InlineData("POST /v1/plan", null, 400, "invalid_body", "empty")]
    [InlineData("POST /v1/plan", "{\n\"a\": ]", 400, "invalid_body", "line 2")]
    [InlineData("POST /v1/plan", """{"satellite_id": 987654321, "preset_id": "split-learning"}""", 400, "validation_error", "987654321")]
    [InlineData("POST /v1/environment", "[]", 400, "invalid_body", "object")]
    [InlineData("POST /v1/catalog", "no elements here", 400, "validation_error", "TLE")]
    [InlineData("POST /v1/catalog/sync", "{}", 400, "validation_error", "group")]
    [InlineData("GET /v1/catalog/-1", null, 404, "not_found", "-1")]
    [InlineData("GET /v1/catalog/99999999999999999999999", null, 404, "not_found", "999")]
    [InlineData("GET /v1/plan/a%2F..%5C%23%3F", null, 404, "not_found", "plan")]
    [InlineData("GET /v1/plan/none/events", null, 404, "not_found", "none")]
    [InlineData("POST /api/deployments", "{}", 400, "validation_error", "plan_id")]
    [InlineData("POST /api/deployments", """{"plan_id": "../none"}""", 404, "not_found", "../none")]
    [InlineData("GET /api/deployments?limit=many", null, 400, "validation_error", "many")]
    [InlineData("GET /api/deployments/none/events?offset=-1", null, 400, "validation_error", "offset")]
    [InlineData("GET /api/deployments/a%2F%5C%23%3F%F0%9F%9B%B0", null, 404, "not_found", "deployment")]
    [InlineData("GET /api/deployments/none/events", null, 404, "not_found", "none")]
    [InlineData("DELETE /api/deployments/none", null, 404, "not_found", "none")]
    [InlineData("POST /api/deployments/none/faults", "{}", 404, "not_found", "none")]
    [InlineData("POST /api/deployments/none/resume", null, 404, "not_found", "none")]
    public Task Every_error_is_a_problem_that_names_its_cause(string route, string? body, int status, string code, string cause) =>
        AssertProblemAsync(route, body, status, code, cause);

    [Fact]
    public Task A_job_that_no_satellite_can_carry_is_a_422() =>
        AssertProblemAsync(
            "POST /v1/plan", Samples.Request(work: """ "requires": {"memory_mb": 99999}, """), 422, "planning_failed", "memory");

    [Theory]
    [InlineData]
    [InlineData("Transfer-Encoding: chunked")]
    public Task A_body_past_the_limit_is_a_413(params string[] headers) =>
        AssertProblemAsync("POST /v1/catalog", new string(' ', (32 << 20) + 1), 413, "payload_too_large", "32 MB", headers);

    [Fact]
    public Task An_id_of_any_length_is_only_not_found() =>
        AssertProblemAsync($"GET /api/deployments/{new string('x', 6000)}", null, 404, "not_found", "deployment");

    private async Task AssertProblemAsync(string route, string? body, int status, string code, string cause, params string[] headers)
    {
        var problem = await Api.CallAsync((HttpStatusCode)status, route, body, headers);

        Assert.Equal((status, code), ((int)problem["status"]!, problem["error"]!["code"].Text()));
        Assert.Contains(cause, problem["error"]!["message"].Text());
    }
}
