using System.Text;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Fleets;
using OrbitalGrains.Grains.Live;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Grains.Tests.Live;

public sealed class BookingTests(ClusterFixture cluster) : IAsyncLifetime
{
    private static readonly RunSettings Live = new(RunMode.Live, 1, OnInterrupt.Hold, []);

    private readonly Tenant _tenant = ClusterFixture.NewTenant();
    private readonly DateTimeOffset _soon = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds() + 3600);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private DeploymentService Deployments => cluster.Service<DeploymentService>();

    public async ValueTask InitializeAsync()
    {
        const string Orbit = "'orbit': {'altitude_km': 600, 'inclination_deg': 53}";
        await cluster.Service<FleetService>().ApplyAsync(
            _tenant, "pair", Bytes($"{{'fleet': [{{'satellite_id': 'a', {Orbit}}}, {{'satellite_id': 'b', {Orbit}}}]}}"), Cancellation);
        foreach (var id in new[] { "a", "b" })
        {
            await cluster.Service<AgentService>().RegisterAsync(_tenant, id, new(id, "1", [$"only-{id}"], Transitions: false));
        }
    }

    public ValueTask DisposeAsync() => default;

    [Fact]
    public async Task A_clash_is_refused_by_name_books_nothing_and_goes_away_when_the_first_run_ends()
    {
        var (first, second) = (await PlanAsync(_soon, "a"), await PlanAsync(_soon, "b", "a"));
        var holder = (await DeployAsync(first)).Run.Id;

        var refused = await DeployAsync(second);

        Assert.Contains($"satellite a from {_soon.UtcDateTime:s}Z, and deployment {holder}", refused.Refusal);
        Assert.Equal(["a"], (await cluster.Grains.Bookings(_tenant).BookedAsync(null)).Select(booking => booking.SatelliteId));
        Assert.Equal(1, (await Deployments.ListAsync(_tenant, 0, 10, Cancellation)).Total);
        await Deployments.CancelAsync(_tenant, holder);
        Assert.Null((await DeployAsync(second)).Refusal);
    }

    [Fact]
    public async Task A_plan_for_the_fleet_starts_from_its_reported_health_and_works_around_what_is_booked()
    {
        await DeployAsync(await PlanAsync(_soon, "a"));
        await cluster.Service<AgentService>().BeatAsync(_tenant, new("a", new Reading(55, 33), null, 30));

        var plan = await PlanAsync(_soon, "a");

        Assert.Equal(
            (0.55, 33), (plan.Mission.Theatre.Satellites[0].Bus.InitialSoc, plan.Mission.Theatre.Satellites[0].Bus.InitialTemperatureC));
        Assert.Equal((0, 600), plan.Schedule.Placements.Select(placement => (placement.Place, placement.StartS)).Single());
        Assert.Null((await DeployAsync(plan)).Refusal);
    }

    [Fact]
    public async Task A_plan_from_long_ago_is_made_anew_from_now_and_completing_frees_its_bookings()
    {
        var (agents, began) = (cluster.Service<LiveRunService>(), DateTime.UtcNow);
        var id = (await DeployAsync(await PlanAsync(_soon.AddDays(-90), "b"))).Run.Id;

        await Eventually.Async(async () => (await agents.WorkloadsAsync(_tenant, "b")) is [{ PlanData.Steps: [{ IsHeld: false }] }]);

        Assert.InRange((await agents.WorkloadsAsync(_tenant, "b"))[0].PlanData.Start, began.AddSeconds(-3), DateTime.UtcNow);
        Assert.True((await cluster.Grains.Bookings(_tenant).BookedAsync(null)).Single().End > began);
        await agents.ReportAsync(_tenant, id, new("b", EventTypes.StepCompleted, "on-b"));
        Assert.Equal(RunStatus.Completed, (await Deployments.ViewAsync(_tenant, id))!.Status);
        Assert.Empty(await cluster.Grains.Bookings(_tenant).BookedAsync(null));
    }

    [Fact]
    public async Task A_satellite_is_the_same_however_a_plan_or_its_agent_spells_it()
    {
        var agents = cluster.Service<LiveRunService>();
        await cluster.Service<AgentService>().RegisterAsync(_tenant, "swift", new("swift", "1", ["h"], Transitions: false));
        var id = (await DeployAsync(await OnPaperAsync("Swift"))).Run.Id;

        Assert.Contains(id, (await DeployAsync(await OnPaperAsync("SWIFT"))).Refusal);
        await Eventually.Async(async () => await agents.WorkloadsAsync(_tenant, "swift") is [_]);
        Assert.Null(await agents.RefuseStoreAsync(_tenant, id, "swift", new("work", 1, BundleRef.Output)));
        await agents.ReportAsync(_tenant, id, new("swift", EventTypes.StepCompleted, "work"));
        Assert.Equal(RunStatus.Completed, (await Deployments.ViewAsync(_tenant, id))!.Status);

        Task<StoredPlan> OnPaperAsync(string spelling) => CreatePlanAsync(_soon, $$$"""
            {'fleet': [{'satellite_id': '{{{spelling}}}', 'orbit': {'altitude_km': 600}}],
             'custom_job': {'steps': [{'id': 'work', 'handler': 'h', 'duration_s': 600}]}}
            """);
    }

    [Theory]
    [InlineData(104, 1)]
    [InlineData(-3, 0)]
    public async Task A_gauge_that_reads_past_its_end_gives_a_plan_a_full_or_an_empty_battery(double percent, double soc)
    {
        await cluster.Service<AgentService>().BeatAsync(_tenant, new("a", new Reading(percent, 20), null, 30));

        Assert.Equal(soc, (await PlanAsync(_soon, "b")).Mission.Theatre.Satellites[0].Bus.InitialSoc);
    }

    private static byte[] Bytes(string json) => Encoding.UTF8.GetBytes(json.Replace('\'', '"'));

    /// <summary>One step for each satellite named, which only that one's agent has the handler for.</summary>
    private Task<StoredPlan> PlanAsync(DateTimeOffset start, params string[] satellites)
    {
        var steps = string.Join(',', satellites.Select(id => $"{{'id': 'on-{id}', 'handler': 'only-{id}', 'duration_s': 600}}"));
        return CreatePlanAsync(
            start, $"{{'fleet_id': 'pair', 'policy': {{'objective': 'min_latency'}}, 'custom_job': {{'steps': [{steps}]}}}}");
    }

    private async Task<StoredPlan> CreatePlanAsync(DateTimeOffset start, string json)
    {
        var request = PlanRequest.Read(Bytes(json), start);
        var plans = cluster.Service<PlanService>();
        return (await plans.CreateAsync(_tenant, await plans.ResolveAsync(_tenant, request, Cancellation), Cancellation)).Plan;
    }

    private Task<RunAnswer> DeployAsync(StoredPlan plan) => Deployments.CreateAsync(_tenant, new(plan.Id, Live), null, Cancellation);
}
