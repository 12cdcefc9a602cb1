using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Satellites;
using OrbitalGrains.Grains.Steps;
using OrbitalGrains.Grains.Storage;
using Orleans.Core.Internal;

namespace OrbitalGrains.Grains.Tests.Runs;

public sealed class PlanGrainTests(ClusterFixture cluster)
{
    private const string Pipeline = """
        {'id': 'make', 'duration_s': 100, 'output_mb': 50, 'satellite_id': 's0'},
        {'id': 'a/b?c', 'duration_s': 600, 'output_mb': 10, 'depends_on': ['make'], 'checkpoint_interval_s': 5},
        {'id': 'a_b_c', 'duration_s': 300, 'satellite_id': 's2'}
        """;

    private static readonly Fault Drain = new(FaultType.Battery, 5) { StepId = "a/b?c", AfterS = 252 };

    // Enough events and rows to fill several chunks of each.
    private static readonly string LongChain =
        string.Join(',', Enumerable.Range(0, 150)
            .Select(i => $"{{'id': 'n{i}', 'duration_s': 5, 'output_mb': 1, 'depends_on': [{(i > 0 ? $"'n{i - 1}'" : "")}]}}"));

    private readonly Tenant _tenant = ClusterFixture.NewTenant();

    [Theory]
    [InlineData(0)]
    [InlineData(1500)]
    public async Task A_run_on_grains_writes_what_the_pure_engine_writes_at_any_speed(double speed)
    {
        var run = await Deployed.StartAsync(cluster, _tenant, Pipeline, "DYNAMIC", speed, Drain);

        await run.AssertUndisturbedAsync(await run.FollowAsync());

        var view = await run.ViewAsync();
        Assert.Equal(RunStatus.Completed, view.Status);
        Assert.Equal(
            [(StepState.FailedOver, 0), (StepState.Completed, 250.0)], view.Steps![1].Attempts.Select(a => (a.State, a.ResumedFromS)));
    }

    [Fact]
    public async Task Pages_of_a_long_log_join_up_across_chunks_and_after_the_grain_has_left_memory()
    {
        var run = await Deployed.StartAsync(cluster, _tenant, LongChain, "NONE", 0);
        var total = (await run.FollowAsync()).Count;
        await DeactivateAsync<IPlanGrain>(run.Id);

        List<RunEvent> paged = [];
        while ((await run.Service.EventsAsync(_tenant, run.Id, paged.Count, 97))! is { Events.Count: > 0 } page)
        {
            Assert.Equal(total, page.Total);
            paged.AddRange(page.Events);
        }

        await run.AssertUndisturbedAsync(paged);
        Assert.All((await run.ViewAsync()).Steps!, step => Assert.Equal(StepState.Completed, step.State));
    }

    [Fact]
    public async Task A_run_is_the_same_when_its_grains_keep_leaving_memory()
    {
        var run = await Deployed.StartAsync(cluster, _tenant, Pipeline, "DYNAMIC", 400, Drain);

        var events = await run.FollowAsync(onEach: async next =>
        {
            if (next.Seq % 20 == 0)
            {
                await Task.WhenAll(DeactivateAsync<IStepGrain>(run.Id, "a/b?c"),
                    DeactivateAsync<ISatelliteGrain>(run.Id, "s0"), DeactivateAsync<IPlanGrain>(run.Id));
                await cluster.Grains.GetGrain<IPlanGrain>(Keys.Of(_tenant, run.Id)).WakeAsync();
            }
        });

        await run.AssertUndisturbedAsync(events);
    }

    [Fact]
    public async Task A_run_is_the_same_when_commits_fail_after_steps_and_satellites_have_saved()
    {
        cluster.Documents.LoseAnswers(Keys.PrefixOf(_tenant, "run-events"), everyNth: 4, times: 2);
        var run = await Deployed.StartAsync(
            cluster, _tenant, LongChain, "NONE", 1000, new Fault(FaultType.Temperature, 90) { StepId = "n70", AfterS = 1 });

        await run.AssertUndisturbedAsync(await run.FollowAsync());

        Assert.Equal(2, cluster.Documents.AnswersLost(Keys.PrefixOf(_tenant, "run-events")));
    }

    [Fact]
    public async Task An_interrupted_run_holds_until_it_is_resumed()
    {
        var run = await Deployed.StartAsync(
            cluster, _tenant, Pipeline, "ESSENTIAL", 0, new Fault(FaultType.Depart) { SatelliteId = "s1", AtS = 50 });
        await run.FollowAsync(EventTypes.JobInterrupted);
        await DeactivateAsync<IPlanGrain>(run.Id);

        var held = await run.ViewAsync();
        Assert.Equal((RunStatus.Interrupted, 50, true), (held.Status, held.ElapsedS, held.Degraded));
        Assert.Equal(["SAFE", "RUN", "SAFE"], held.Satellites!.Select(satellite => satellite.State));
        Assert.Null((await run.Service.ResumeAsync(_tenant, run.Id))!.Refusal);

        await run.AssertUndisturbedAsync(await run.FollowAsync());
        Assert.NotNull((await run.Service.ResumeAsync(_tenant, run.Id))!.Refusal);
    }

    [Fact]
    public async Task A_fault_is_injected_now_and_a_cancelled_run_keeps_its_record()
    {
        var run = await Deployed.StartAsync(
            cluster, _tenant, "{'id': 'long', 'duration_s': 3000, 'eligible_satellites': ['s0', 's1']}", "NONE", 1);
        var first = (await run.FollowAsync(EventTypes.StepStarted))[^1].SatelliteId;

        await run.Service.InjectAsync(_tenant, run.Id, new(FaultType.Temperature, 99) { SatelliteId = first });
        var cancelled = await run.Service.CancelAsync(_tenant, run.Id);

        Assert.Equal(RunStatus.Cancelled, cancelled!.Run.Status);
        Assert.Equal(
            [StepState.FailedOver, StepState.Cancelled], (await run.ViewAsync()).Steps![0].Attempts.Select(attempt => attempt.State));
        Assert.Equal(EventTypes.JobCancelled, (await run.FollowAsync())[^1].Type);
        Assert.Null(await run.Service.ViewAsync(ClusterFixture.NewTenant(), run.Id));
    }

    [Fact]
    public async Task The_reminder_of_a_waiting_step_wakes_a_plan_that_has_left_memory()
    {
        const string Waiting =
            "{'id': 'it', 'duration_s': 1, 'satellite_id': 's0', '_require_starting_after': 's1', '_conditional_transition_timeout': 3}";
        var run = await Deployed.StartAsync(cluster, _tenant, Waiting, "NONE", 1, new Fault(FaultType.Safe) { SatelliteId = "s1" });
        await run.FollowAsync(EventTypes.StepWaiting);
        var (reminders, cancellation) = (cluster.Service<IReminderTable>(), TestContext.Current.CancellationToken);
        var step = cluster.Grains.GetGrain<IStepGrain>(Keys.Of(_tenant, run.Id, "it")).GetGrainId();
        Assert.Single((await reminders.ReadRows(step, cancellation)).Reminders);

        // With the plan's own reminder gone and nobody asking after it, only the step's can wake it.
        var own = (await reminders.ReadRows(
            cluster.Grains.GetGrain<IPlanGrain>(Keys.Of(_tenant, run.Id)).GetGrainId(), cancellation)).Reminders.Single();
        await reminders.RemoveRow(own.GrainId, own.ReminderName, own.ETag!, cancellation);
        await DeactivateAsync<IPlanGrain>(run.Id);
        await Eventually.Async(async () => (await reminders.ReadRows(step, cancellation)).Reminders.Count == 0);

        Assert.Equal(3, (await run.FollowAsync()).Single(e => e.Type == EventTypes.StepFailed).TimestampS);
    }

    private async Task DeactivateAsync<TGrain>(params string[] key)
        where TGrain : IGrainWithStringKey =>
        await cluster.Grains.GetGrain<TGrain>(Keys.Of(_tenant, key)).AsReference<IGrainManagementExtension>()
            .DeactivateOnIdle(TestContext.Current.CancellationToken);
}
