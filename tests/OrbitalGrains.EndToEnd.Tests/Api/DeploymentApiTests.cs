using System.Net;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Api;

[Collection(nameof(ServiceFixture))]
public sealed class DeploymentApiTests(ServiceFixture service)
{
    private Server Api => service.Server;

    [Fact]
    public async Task A_feed_goes_on_after_the_last_event_seen_and_closes_with_the_run()
    {
        var run = await Api.DeployAsync(await Api.PlanAsync(Samples.Request()), speed: 1000);

        using var feed = await Api.OpenFeedAsync(run, "Last-Event-ID: 3");
        var fed = await feed.ReadFeedAsync();
        var log = await Api.EventsAsync(run);
        using var spent = await Api.OpenFeedAsync(run, $"Last-Event-ID: {log.Count}");
        using var garbled = await Api.OpenFeedAsync(run, "Last-Event-ID: x");

        Assert.Equal(log.Skip(3).Select(Answers.Text), fed.Select(Answers.Text));
        Assert.Equal("job.completed", fed.Each("type")[^1]);
        Assert.Equal((HttpStatusCode.NoContent, HttpStatusCode.BadRequest), (spent.StatusCode, garbled.StatusCode));
    }

    [Fact]
    public async Task Events_and_deployments_come_in_pages()
    {
        var run = await Api.DeployAsync(await Api.PlanAsync(Samples.Request()), speed: 0);
        await Api.WaitForStatusAsync(run, "completed");

        Assert.Equal(["3", "4"], (await Api.GetAsync($"{run}/events?offset=2&limit=2"))["events"].Each("seq"));
        Assert.Equal(500, (int)(await Api.GetAsync($"{run}/events?limit=9999"))["limit"]!);
        Assert.Empty((await Api.GetAsync($"{run}/events?offset={int.MaxValue}"))["events"]!.AsArray());
        Assert.EndsWith(Assert.Single((await Api.GetAsync("/api/deployments?limit=1"))["deployments"].Each("id")), run);
    }

    [Fact]
    public async Task An_idempotency_key_gives_the_same_run_and_refuses_another_body()
    {
        const string Key = "Idempotency-Key: ../order #1?";
        var planId = (await Api.PlanAsync(Samples.Request()))["id"];
        string Order(int speed) => $$"""{"plan_id": "{{planId}}", "speed_multiplier": {{speed}}}""";

        var first = await Api.CallAsync(HttpStatusCode.Created, "POST /api/deployments", Order(0), Key);
        var repeat = await Api.CallAsync(HttpStatusCode.Created, "POST /api/deployments", Order(0), Key);
        var other = await Api.CallAsync(HttpStatusCode.Conflict, "POST /api/deployments", Order(1), Key);

        Assert.Equal(first["id"].Text(), repeat["id"].Text());
        Assert.Equal("conflict", other["error"]!["code"].Text());
    }

    [Fact]
    public async Task A_run_takes_a_fault_is_resumed_and_is_cancelled_and_its_record_stays()
    {
        var run = await Api.DeployAsync(await Api.PlanAsync(Samples.Request(Samples.Pair())), speed: 1);

        await Api.CallAsync(HttpStatusCode.BadRequest, $"POST {run}/faults", """{"type": "error", "satellite_id": "nobody"}""");
        await Api.CallAsync(HttpStatusCode.OK, $"POST {run}/faults", """{"type": "error", "satellite_id": "lead"}""");
        await Api.WaitForStatusAsync(run, "interrupted");
        await Api.CallAsync(HttpStatusCode.OK, $"POST {run}/resume");
        await Api.WaitForStatusAsync(run, "running");
        await Api.CallAsync(HttpStatusCode.OK, $"DELETE {run}");
        await Api.CallAsync(HttpStatusCode.Conflict, $"POST {run}/resume");

        Assert.Equal("cancelled", (await Api.GetAsync(run))["status"].Text());
        Assert.Equal("job.cancelled", (await Api.EventsAsync(run)).Each("type")[^1]);
    }
}
