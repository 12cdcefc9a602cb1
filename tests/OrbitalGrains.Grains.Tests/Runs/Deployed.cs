using System.Text;
using System.Text.Json;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Grains.Tests.Runs;

/// <summary>A deployment on the test cluster, of steps on satellites s0 to s2, which follow each other in one orbit.</summary>
internal sealed record Deployed(DeploymentService Service, Tenant Tenant, StoredPlan Plan, RunSettings Settings, string Id)
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <param name="steps">JSON with single quotes.</param>
    public static async Task<Deployed> StartAsync(
        ClusterFixture cluster, Tenant tenant, string steps, string role, double speed, params Fault[] faults)
    {
        var fleet = Enumerable.Range(0, 3).Select(i => $$$"""
            {'satellite_id': 's{{{i}}}', '_role': '{{{role}}}',
             'orbit': {'altitude_km': 600, 'inclination_deg': 53, 'mean_anomaly_deg': {{{20 * i}}}}}
            """);
        var body = $$$"""
            {'fleet': [{{{string.Join(',', fleet)}}}], 'custom_job': {'steps': [{{{steps}}}]},
             'options': {'start_time': '2026-03-20T00:00:00Z'}}
            """;
        var request = PlanRequest.Read(Encoding.UTF8.GetBytes(body.Replace('\'', '"')), default).Resolve(_ => null);
        var plan = (await cluster.Service<PlanService>().CreateAsync(tenant, request, Cancellation)).Plan;
        var (service, settings) =
            (cluster.Service<DeploymentService>(), new RunSettings(RunMode.Simulated, speed, OnInterrupt.Hold, faults));
        return new(service, tenant, plan, settings, (await service.CreateAsync(tenant, new(plan.Id, settings), null, Cancellation)).Run.Id);
    }

    public async Task<RunView> ViewAsync() => (await Service.ViewAsync(Tenant, Id))!;

    /// <summary>Follows the feed up to an event of a type, or to the run's end.</summary>
    public async Task<List<RunEvent>> FollowAsync(string? untilType = null, Func<RunEvent, Task>? onEach = null)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        patience.CancelAfter(TimeSpan.FromMinutes(2));
        List<RunEvent> events = [];
        await foreach (var next in Service.FollowAsync(Tenant, Id, 0, patience.Token))
        {
            events.Add(next);
            await (onEach?.Invoke(next) ?? Task.CompletedTask);
            if (next.Type == untilType)
            {
                break;
            }
        }

        return events;
    }

    /// <summary>Asserts that the events are those that the pure engine writes for the same plan and faults.</summary>
    public async Task AssertUndisturbedAsync(IEnumerable<RunEvent> events)
    {
        var sky = new Sky(Plan.Mission.Theatre);
        var run = new Run(Plan.Id, Plan.Mission, sky, OnInterrupt.Resume, new LocalCrew(Plan.Mission, sky, Cancellation));
        await run.StartAsync(Plan.Schedule, Settings.Faults);
        await run.AdvanceAsync(double.PositiveInfinity);
        Assert.Equal(run.TakeChanges().Events.Select(e => JsonSerializer.Serialize(e)), events.Select(e => JsonSerializer.Serialize(e)));
    }
}
