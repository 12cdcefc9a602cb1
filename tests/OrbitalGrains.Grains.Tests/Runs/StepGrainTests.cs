using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Grains.Runs;
using OrbitalGrains.Grains.Steps;
using OrbitalGrains.Grains.Storage;
using Orleans.Core.Internal;

namespace OrbitalGrains.Grains.Tests.Runs;

public sealed class StepGrainTests(ClusterFixture cluster)
{
    private static readonly MissionClock Clock = new(default, 0, 0);
    private static readonly StepOrder Assign = new StepOrder.Assign(new(0, [new(0, 9)], 1, 0, 9, 0)) { Attempt = 1 };
    private static readonly StepOrder Start = new StepOrder.Advance { Attempt = 1 };
    private static readonly StepOrder FailOver = new StepOrder.Stop(StepState.FailedOver, "battery_critical") { Attempt = 1, AtS = 1 };

    private readonly IStepGrain _step = cluster.Grains.GetGrain<IStepGrain>(Keys.Of(ClusterFixture.NewTenant(), "run", "step"));

    [Fact]
    public async Task A_repeated_order_gets_the_same_reply_and_changes_nothing()
    {
        await _step.TellAsync(new(1, 0, 0), Assign);

        StepReply[] replies = [await _step.TellAsync(new(1, 0, 1), FailOver), await _step.TellAsync(new(1, 0, 1), FailOver)];

        Assert.All(replies, reply => Assert.Equal((null, 2), (reply.Refusal, reply.Report.Attempts.Count)));
    }

    [Fact]
    public async Task A_save_that_the_plan_never_committed_is_undone_and_its_sender_is_fenced_off()
    {
        await _step.TellAsync(new(1, 0, 0), Assign);
        await _step.SaveAsync(new(1, 0, 1), Clock);
        await _step.TellAsync(new(1, 1, 1), FailOver);
        await _step.SaveAsync(new(1, 1, 2), Clock);
        await _step.AsReference<IGrainManagementExtension>().DeactivateOnIdle(TestContext.Current.CancellationToken);

        var reply = await _step.TellAsync(new(2, 1, 1), Start);

        Assert.Equal(StepState.Executing, Assert.Single(reply.Report.Attempts).State);
        await Assert.ThrowsAsync<InvalidOperationException>(() => _step.TellAsync(new(1, 2, 2), Start));
    }

    [Fact]
    public async Task A_step_that_lost_unsaved_orders_says_so_rather_than_guess()
    {
        await _step.TellAsync(new(1, 0, 0), Assign);
        await _step.AsReference<IGrainManagementExtension>().DeactivateOnIdle(TestContext.Current.CancellationToken);

        await Assert.ThrowsAsync<InvalidOperationException>(() => _step.TellAsync(new(1, 0, 1), Start));
        await Assert.ThrowsAsync<InvalidOperationException>(() => _step.SaveAsync(new(1, 0, 1), Clock));
    }
}
