using System.Net;
using OrbitalGrains.EndToEnd.Tests.Harness;
using OrbitalGrains.Grains.Access;

namespace OrbitalGrains.EndToEnd.Tests.Access;

[Collection(nameof(GuardedFixture))]
public sealed class LimitTests(GuardedFixture service)
{
    private const string One = """ "walker": "D:800:80:1/1/0" """;
    private const string Many = """ "walker": "D:800:80:200/10/1" """;

    private Server Strict => service.Strict;

    [Fact]
    public async Task A_request_at_each_limit_is_taken_and_one_just_past_it_is_refused_by_name()
    {
        (string Route, Func<int, string> Body, int Most, string Cause)[] cases =
        [
            ("POST /v1/environment", n => $$"""{ {{One}}, "x": {{new string('[', n - 1)}}{{new string(']', n - 1)}} }""", 8,
                "limit nesting"),
            ("POST /v1/environment", n => $$"""{ {{One}}, "x": [{{string.Join(',', new int[n - 7])}}] }""", 5000, "limit json_tokens"),
            ("POST /v1/environment", n => $$"""{ {{One}} }""".PadRight(n), 1 << 20, "limit body_mb"),
            ("POST /v1/environment", n => $$"""{"walker": "D:800:80:{{n}}/1/0"}""", 200, "at most 200"),
            ("POST /v1/environment", n => $$"""{ {{One}}, "options": {"prediction_hours": {{n}} } }""", 24, "24"),
            ("POST /v1/environment", n => $$"""{ {{One}}, "options": {"prediction_hours": {{n}}, "track_step_s": 360} }""", 9,
                "track_points"),
            ("POST /v1/environment", n => $$"""{ {{Many}}, "options": {"prediction_hours": {{n}} } }""", 20, "satellite_site_hours"),
            ("POST /v1/plan", n => Job(One, n, _ => """ "location": "ground" """), 200, "at most 200"),
            ("POST /v1/plan", n => Job(One, n + 1, i => $""" "depends_on": [{(i > 0 ? i - 1 : "")}] """), 5, "limit dependencies"),
            ("POST /v1/plan", n => Job(One, n, _ => """ "duration_s": 50, "checkpoint_interval_s": 10 """), 4, "limit checkpoints"),
        ];
        var keys = await Task.WhenAll(cases.Select((_, index) => service.KeyAsync($"edge-{index}")));

        foreach (var ((route, body, most, cause), key) in cases.Zip(keys))
        {
            await Strict.CallAsync(
                route.EndsWith("plan", StringComparison.Ordinal) ? HttpStatusCode.Created : HttpStatusCode.OK, route, body(most), key);
            var status = cause.EndsWith("_mb", StringComparison.Ordinal) ? HttpStatusCode.RequestEntityTooLarge : HttpStatusCode.BadRequest;
            Assert.Contains(cause, (await Strict.CallAsync(status, route, body(most + 1), key))["error"]!["message"].Text());
        }
    }

    [Fact]
    public async Task Products_of_allowed_sizes_are_bounded()
    {
        var key = await service.KeyAsync("products");
        var targets = Job(Many, 21, i => $$""" "target": {"lat": {{i}}, "lon": 0} """);
        var laborious = Job(Many, 200, _ => """ "output_data_mb": 500 """);

        Assert.Contains(
            "limit satellite_site_hours", (await Strict.CallAsync(HttpStatusCode.BadRequest, "POST /v1/plan", targets, key)).Text());
        Assert.Contains(
            "limit planning_work", (await Strict.CallAsync(HttpStatusCode.UnprocessableEntity, "POST /v1/plan", laborious, key)).Text());
        await Strict.CallAsync(HttpStatusCode.BadRequest, "PUT /v1/fleets/large", "walker = 'D:800:80:201/1/0'", key);
        await Strict.CallAsync(
            HttpStatusCode.RequestEntityTooLarge, "PUT /api/deployments/x/bundle/x", new string(' ', (1 << 20) + 1), key);
        Assert.Equal("200", (await Strict.CallAsync(HttpStatusCode.OK, "GET /v1/limits", null, key))["steps"].Text());
    }

    [Fact]
    public async Task A_tenant_over_its_rate_is_told_when_to_retry_while_its_heartbeats_and_other_tenants_go_on()
    {
        var (noisy, agent, quiet) =
            (await service.KeyAsync("noisy"), await service.KeyAsync("noisy", KeyScope.Agent, "scout"), await service.KeyAsync("quiet"));
        await new Estate(Strict, noisy).RegisterAsync();

        // More heartbeats than the rate allows, each just after a refusal.
        for (var beats = 0; beats < 10;)
        {
            using var answer = await Strict.SendAsync("GET /v1/limits", null, noisy);
            if (answer.StatusCode == HttpStatusCode.TooManyRequests)
            {
                Assert.NotNull(answer.Headers.RetryAfter?.Delta);
                await Strict.CallAsync(HttpStatusCode.OK, "POST /api/agent/telemetry", "{}", noisy, Estate.Agent);
                await Strict.CallAsync(HttpStatusCode.OK, "POST /api/agent/telemetry", "{}", agent, Estate.Agent);
                beats++;
            }
        }

        await Strict.CallAsync(HttpStatusCode.OK, "GET /v1/limits", null, quiet);
    }

    [Fact]
    public async Task Unfinished_runs_and_open_feeds_are_bounded()
    {
        var key = await service.KeyAsync("hoarder");
        var plan = await Strict.CallAsync(HttpStatusCode.Created, "POST /v1/plan", Samples.Request(), key);
        var order = $$"""{"plan_id": "{{plan["id"]}}", "speed_multiplier": 0.01}""";
        var run = "/api/deployments/"
            + (await Strict.CallAsync(HttpStatusCode.Created, "POST /api/deployments", order, key, "Idempotency-Key: a"))["id"];

        Assert.Contains(
            "unfinished_runs", (await Strict.CallAsync(HttpStatusCode.TooManyRequests, "POST /api/deployments", order, key)).Text());
        await Strict.CallAsync(HttpStatusCode.Created, "POST /api/deployments", order, key, "Idempotency-Key: a");
        List<HttpResponseMessage> feeds =
            [await Strict.OpenFeedAsync(run, key), await Strict.OpenFeedAsync(run, key), await Strict.OpenFeedAsync(run, key)];
        Assert.Contains("open_requests", (await Strict.CallAsync(HttpStatusCode.TooManyRequests, $"GET {run}", null, key)).Text());
        feeds.ForEach(feed => feed.Dispose());
    }

    private static string Job(string fleet, int steps, Func<int, string> fields)
    {
        var list = string.Join(',', Enumerable.Range(0, steps).Select(i => $$"""{"id": "{{i}}", {{fields(i)}} }"""));
        return $$"""{ {{fleet}}, "options": {"start_time": "2026-07-24"}, "custom_job": {"steps": [{{list}}]} }""";
    }
}
