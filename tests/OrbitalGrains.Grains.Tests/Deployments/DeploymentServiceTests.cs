using System.Threading.Channels;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Grains.Tests.Runs;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Grains.Tests.Deployments;

public sealed class DeploymentServiceTests(ClusterFixture cluster)
{
    private const double Crawl = 0.001;

    private readonly Tenant _tenant = ClusterFixture.NewTenant();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private DeploymentService Deployments => cluster.Service<DeploymentService>();

    [Fact]
    public async Task One_key_gives_one_run_on_any_silo_and_refuses_another_order()
    {
        var order = await OrderAsync(speed: 0);

        var answers = await Task.WhenAll(Enumerable.Range(0, 6)
            .Select(n => cluster.Service<DeploymentService>(n % 2).CreateAsync(_tenant, order, "a/key #1", Cancellation)));
        var other = await Deployments.CreateAsync(_tenant, await OrderAsync(speed: 5), "a/key #1", Cancellation);

        Assert.All(answers, answer => Assert.Equal((answers[0].Run.Id, null), (answer.Run.Id, answer.Refusal)));
        Assert.Contains("Idempotency-Key", other.Refusal);
        Assert.Equal(1, (await Deployments.ListAsync(_tenant, 0, 10, Cancellation)).Total);
    }

    [Fact]
    public async Task The_list_is_paged_newest_first_and_shows_one_tenant()
    {
        var (order, ids) = (await OrderAsync(speed: 0), new List<string>());
        for (var n = 0; n < 4; n++)
        {
            ids.Add((await Deployments.CreateAsync(_tenant, order, null, Cancellation)).Run.Id);
        }

        var page = await Deployments.ListAsync(_tenant, offset: 1, limit: 2, Cancellation);
        var stranger = ClusterFixture.NewTenant();

        Assert.Equal([ids[2], ids[1]], page.Deployments.Select(run => run.Id));
        Assert.Equal(4, page.Total);
        Assert.Empty((await Deployments.ListAsync(stranger, 0, 10, Cancellation)).Deployments);
        Assert.Null(await Deployments.ViewAsync(stranger, ids[0]));
    }

    [Fact]
    public async Task An_order_taken_just_before_a_crash_is_started_by_the_wake_and_then_leaves_the_unfinished()
    {
        var index = cluster.Service<DeploymentIndex>();
        var ticket = new DeploymentTicket(_tenant, "orphan", DateTimeOffset.UnixEpoch, await OrderAsync(speed: 0), null);
        await index.AddAsync(ticket);

        await Deployments.WakeAsync(await index.UnfinishedAsync(Cancellation).SingleAsync(t => t.Tenant == _tenant, Cancellation));
        var last = await Deployments.FollowAsync(_tenant, ticket.Id, 0, Cancellation).LastAsync(Cancellation);
        await Deployments.WakeAsync(ticket);

        Assert.Equal(EventTypes.JobCompleted, last.Type);
        Assert.False(await index.UnfinishedAsync(Cancellation).AnyAsync(t => t.Tenant == _tenant, Cancellation));
    }

    [Fact]
    public async Task A_commit_rings_listeners_on_every_silo()
    {
        var id = await StartAsync(Crawl);
        await using var near = await cluster.Service<EventDoorbell>(0).ListenAsync(Keys.Of(_tenant, id));
        await using var far = await cluster.Service<EventDoorbell>(1).ListenAsync(Keys.Of(_tenant, id));

        await Deployments.CancelAsync(_tenant, id);

        foreach (var listener in new[] { near, far })
        {
            Ring? ring;
            do
            {
                ring = await listener.NextAsync(TimeSpan.FromMinutes(1), Cancellation);
                Assert.NotNull(ring);
            }
            while (ring.Events[^1].Type != EventTypes.JobCancelled);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_follower_gives_exactly_the_log_when_rings_are_lost_or_come_repeated_and_out_of_order(bool ringsCome)
    {
        var (id, rings) = (await StartAsync(Crawl), Channel.CreateUnbounded<Ring>());
        await Deployments.FollowAsync(_tenant, id, 0, Cancellation).FirstAsync(Cancellation);
        var bell = new EventDoorbell.Listener(rings.Reader, () => Task.CompletedTask);
        var patience = ringsCome ? Timeout.InfiniteTimeSpan : TimeSpan.FromMilliseconds(10);
        var follower = new EventFollower(cluster.Grains.GetGrain<IPlanGrain>(Keys.Of(_tenant, id)), bell, patience);
        var (followed, log) = (new List<long>(), (EventPage?)null);

        await foreach (var next in follower.AfterAsync(0, Cancellation))
        {
            followed.Add(next.Seq);
            if (log is null)
            {
                await Deployments.InjectAsync(_tenant, id, new Fault(FaultType.Battery, 90) { SatelliteId = "25544" });
                await Deployments.CancelAsync(_tenant, id);
                log = (await Deployments.EventsAsync(_tenant, id, 0, 500))!;
                Ring[] jumbled = ringsCome ? [new([log.Events[0]], null), new([log.Events[^1]], null), new(log.Events, null)] : [];
                Assert.All(jumbled, ring => Assert.True(rings.Writer.TryWrite(ring)));
            }
        }

        Assert.Equal(log!.Events.Select(e => e.Seq), followed);
        Assert.Empty(await follower.AfterAsync(log.Total, Cancellation).ToListAsync(Cancellation));
    }

    [Fact]
    public async Task A_tenant_whose_name_grows_long_in_a_key_has_its_runs_too()
    {
        var tenant = new Tenant($"a{string.Concat(Enumerable.Repeat("._", 31))}");

        var run = await Deployed.StartAsync(cluster, tenant, "{'id': 'only', 'duration_s': 60}", "NONE", speed: 0);

        await run.AssertUndisturbedAsync(await run.FollowAsync());
    }

    private async Task<string> StartAsync(double speed) =>
        (await Deployments.CreateAsync(_tenant, await OrderAsync(speed), null, Cancellation)).Run.Id;

    private async Task<DeploymentOrder> OrderAsync(double speed)
    {
        var plans = cluster.Service<PlanService>();
        var request = PlanRequest.Read(
            """{"satellite_id": 25544, "custom_job": {"steps": [{"id": "only", "duration_s": 600}]}}"""u8,
            DateTimeOffset.UnixEpoch.AddYears(56));
        var created = await plans.CreateAsync(_tenant, await plans.ResolveAsync(_tenant, request, Cancellation), Cancellation);
        return new DeploymentOrder(created.Plan.Id, new(RunMode.Simulated, speed, OnInterrupt.Hold, []));
    }
}
