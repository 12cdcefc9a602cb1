using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Erasure;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Grains.Tests.Runs;

namespace OrbitalGrains.Grains.Tests.Recovery;

public sealed class RetryTests(ClusterFixture cluster)
{
    private const string Work = "{'id': 'work', 'duration_s': 60}";

    private readonly Tenant _tenant = ClusterFixture.NewTenant();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_repeatable_call_whose_answer_is_lost_is_sent_again_whole_from_either_silo()
    {
        var first = await Deployed.StartAsync(cluster, _tenant, Work, "TRANSIENT", speed: 0);
        var holds = Keys.PrefixOf(_tenant, "plan-hold");
        foreach (var silo in new[] { 0, 1 })
        {
            cluster.Documents.LoseAnswers(holds, everyNth: 1, times: 2);

            var answer =
                await cluster.Service<DeploymentService>(silo).CreateAsync(_tenant, new(first.Plan.Id, first.Settings), null, Cancellation);

            Assert.Equal((null, 2), (answer.Refusal, cluster.Documents.AnswersLost(holds)));
        }
    }

    [Fact]
    public async Task A_deletion_that_was_cut_short_is_finished_by_a_repeat_and_the_run_does_not_come_back()
    {
        var run = await Deployed.StartAsync(cluster, _tenant, Work, "TRANSIENT", speed: 0);
        await run.FollowAsync();
        var (eraser, ticket) = (cluster.Service<Eraser>(), (await cluster.Grains.KeeperOf(_tenant, run.Plan.Id).TicketOfAsync(run.Id))!);
        cluster.Documents.LoseAnswers(Keys.Shared("erasing", _tenant), everyNth: 1, times: 1);
        await Assert.ThrowsAsync<IOException>(() => eraser.EraseDeploymentAsync(_tenant, run.Id));
        await cluster.Grains.Run(_tenant, run.Id).EraseAsync();
        Assert.NotNull((await eraser.ErasePlanAsync(_tenant, run.Plan.Id))!.Refusal);

        Assert.Equal(new Erased(null), await eraser.EraseDeploymentAsync(_tenant, run.Id));
        await run.Service.WakeAsync(ticket);

        Assert.Null(await run.Service.ViewAsync(_tenant, run.Id));
        Assert.Equal(new Erased(null), await eraser.ErasePlanAsync(_tenant, run.Plan.Id));
        Assert.Empty(await cluster.Documents.ListAsync(Keys.PrefixOf(_tenant), Cancellation).ToListAsync(Cancellation));
    }

    [Fact]
    public async Task Retention_counts_from_a_runs_end()
    {
        var run = await Deployed.StartAsync(cluster, _tenant, Work, "TRANSIENT", speed: 0.001);
        await run.FollowAsync(untilType: "job.accepted");
        var whileRunning = DateTimeOffset.UtcNow;
        await run.Service.CancelAsync(_tenant, run.Id);

        await cluster.Service<Retention>().SweepAsync(_tenant, whileRunning, Cancellation);
        Assert.Equal(RunStatus.Cancelled, (await run.ViewAsync()).Status);

        await cluster.Service<Retention>().SweepAsync(_tenant, DateTimeOffset.UtcNow, Cancellation);
        Assert.Empty(await cluster.Documents.ListAsync(Keys.PrefixOf(_tenant), Cancellation).ToListAsync(Cancellation));
    }
}
