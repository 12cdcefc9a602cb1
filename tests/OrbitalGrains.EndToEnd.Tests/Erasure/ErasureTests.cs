using System.Net;
using Azure.Data.Tables;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Erasure;

public sealed class ErasureTests : IAsyncLifetime
{
    private readonly OwnAzurite _storage = new();

    public async ValueTask InitializeAsync() => await _storage.StartAsync();

    public ValueTask DisposeAsync() => _storage.DisposeAsync();

    [Fact]
    public async Task A_record_and_then_its_plan_are_deleted_whole_once_nothing_needs_them()
    {
        await using var server = await _storage.ServeAsync(Ports.FindFree());
        await using var other = await _storage.ServeAsync(Ports.FindFree());
        var plan = await server.PlanAsync(Samples.Request().Replace("interval_s\": 60", "interval_s\": 2", StringComparison.Ordinal));
        var (planPath, order) = ($"/v1/plan/{plan["id"]}", $$"""{"plan_id": "{{plan["id"]}}", "speed_multiplier": 0}""");
        var id = (await other.CallAsync(HttpStatusCode.Created, "POST /api/deployments", order, "Idempotency-Key: once"))["id"].Text();
        var (ended, slow) = ($"/api/deployments/{id}", await server.DeployAsync(plan, speed: 0.1));
        await server.WaitForStatusAsync(ended, "completed");
        Assert.Matches("idempotency-key.*run-events.*satellite-satellite.*step-step", string.Join(' ', await NamesAsync()));

        Assert.Contains("cancel it", (await server.CallAsync(HttpStatusCode.Conflict, $"DELETE {slow}/record"))["detail"].Text());
        Assert.Contains("needs this plan", (await server.CallAsync(HttpStatusCode.Conflict, $"DELETE {planPath}"))["detail"].Text());
        await DeleteAsync(server, $"{ended}/record");
        await other.CallAsync(HttpStatusCode.NotFound, $"GET {ended}/events");
        await other.CallAsync(HttpStatusCode.NotFound, $"DELETE {ended}/record");
        Assert.DoesNotContain(await NamesAsync(), name => name.Contains(id, StringComparison.Ordinal));

        await server.CallAsync(HttpStatusCode.OK, $"DELETE {slow}");
        Assert.Equal("cancelled", (await server.GetAsync(slow))["status"].Text());
        await DeleteAsync(other, $"{slow}/record");
        await DeleteAsync(server, planPath);

        // Both silos have had the plan in their caches.
        foreach (var silo in new[] { server, other })
        {
            await silo.CallAsync(HttpStatusCode.NotFound, $"GET {planPath}");
            await silo.CallAsync(HttpStatusCode.NotFound, $"DELETE {planPath}");
            await silo.CallAsync(HttpStatusCode.NotFound, "POST /api/deployments", order, "Idempotency-Key: once");
        }

        Assert.Equal(["planning-tenants/default"], await NamesAsync());
        var reminders = _storage.Tables.GetTableClient("OrleansReminders");
        Assert.Empty(await reminders.QueryAsync<TableEntity>(cancellationToken: TestContext.Current.CancellationToken)
            .ToListAsync(TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task Retention_takes_what_has_ended_and_leaves_what_a_run_needs()
    {
        var port = Ports.FindFree();
        await using var first = await _storage.ServeAsync(port);
        var (needed, spent) = (await first.PlanAsync(Samples.Request()), await first.PlanAsync(Samples.Request()));
        var (running, ended) = (await first.DeployAsync(needed, speed: 0.1), await first.DeployAsync(spent, speed: 0));
        await first.WaitForStatusAsync(ended, "completed");
        await first.Process.StopAsync(Orbital.Sigterm);

        await using var second = await _storage.ServeAsync(port, "--retain-days", "0.000001");
        await second.Process.WaitForLineAsync($"Deleted plan {spent["id"]}");

        await second.CallAsync(HttpStatusCode.NotFound, $"GET {ended}");
        Assert.Equal("running", (await second.GetAsync(running))["status"].Text());
        Assert.Equal(needed.Text(), (await second.GetAsync($"/v1/plan/{needed["id"]}")).Text());
    }

    private static async Task DeleteAsync(Server server, string path)
    {
        using var response = await server.SendAsync($"DELETE {path}");
        Assert.Equal(HttpStatusCode.NoContent, response.StatusCode);
    }

    private async Task<List<string>> NamesAsync() => (await _storage.AllBlobsAsync()).ConvertAll(blob => blob.Name);
}
