using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Tests.Plans;

public sealed class PlanningGateTests
{
    private static readonly Tenant Greedy = new("greedy");
    private static readonly Tenant Modest = new("modest");

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Work_waits_for_a_place_and_can_be_cancelled_while_it_waits()
    {
        var gate = new PlanningGate(width: 1);
        using var release = new ManualResetEventSlim();
        using var impatient = new CancellationTokenSource();

        var first = gate.ReplanAsync(Greedy, token => release.Wait(Timeout.Infinite, token)
            && !Thread.CurrentThread.IsThreadPoolThread, Cancellation);
        var cancelled = gate.ReplanAsync(Greedy, _ => true, impatient.Token);
        var last = gate.ReplanAsync(Greedy, _ => release.IsSet, Cancellation);
        await impatient.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        release.Set();

        Assert.True(await first, "The work ran on a thread of the pool.");
        Assert.True(await last, "The last work did not wait for the first.");
    }

    [Fact]
    public async Task Work_that_throws_gives_its_place_back()
    {
        var gate = new PlanningGate(width: 1);

        await Assert.ThrowsAsync<TimeoutException>(() => gate.ReplanAsync<int>(Greedy, _ => throw new TimeoutException(), Cancellation));

        Assert.Equal(7, await gate.ReplanAsync(Greedy, _ => 7, Cancellation));
    }

    [Fact]
    public async Task A_tenant_that_fills_its_queue_is_refused_and_holds_up_no_other_tenant_replan_or_heartbeat()
    {
        var gate = new PlanningGate(width: 1);
        using var held = await gate.Requests.EnterAsync(Greedy, mostWaiting: 1, Cancellation);
        var waiting = gate.Requests.EnterAsync(Greedy, mostWaiting: 1, Cancellation);

        var refusal = await Assert.ThrowsAsync<BusyException>(() => gate.Requests.EnterAsync(Greedy, mostWaiting: 1, Cancellation));
        using var other = await gate.Requests.EnterAsync(Modest, mostWaiting: 1, Cancellation).WaitAsync(Eventually.Patience, Cancellation);
        Assert.True(await gate.ReplanAsync(Greedy, _ => true, Cancellation).WaitAsync(Eventually.Patience, Cancellation));
        Assert.True(await gate.ForHeartbeatAsync(Greedy, () => true).WaitAsync(Eventually.Patience, Cancellation));

        Assert.Contains("queued_requests", refusal.Message);
        Assert.False(waiting.IsCompleted);
    }

    [Fact]
    public async Task Tenants_take_turns_whoever_came_first()
    {
        var queue = new FairQueue(width: 1, spare: 0);
        var place = await queue.EnterAsync(Greedy, mostWaiting: 9, Cancellation);
        var waiting = new[] { Greedy, Greedy, Greedy, Modest, Modest }
            .Select(async tenant => (tenant.Id, Place: await queue.EnterAsync(tenant, mostWaiting: 9, Cancellation))).ToList();

        var order = new List<string>();
        while (waiting.Count > 0)
        {
            place.Dispose();
            var next = await Task.WhenAny(waiting);
            waiting.Remove(next);
            (var id, place) = await next;
            order.Add(id);
        }

        Assert.Equal(["modest", "greedy", "modest", "greedy", "greedy"], order);
    }

    [Fact]
    public async Task When_memory_runs_short_the_oldest_work_is_stopped_and_the_rest_goes_on()
    {
        var shortages = 0;
        var watch = new MemoryWatch(() => Interlocked.Exchange(ref shortages, 0) > 0);
        var (oldest, newest) = (new TaskCompletionSource<int>(), new TaskCompletionSource<int>());
        var (stopped, spared) =
            (watch.GuardAsync(oldest.Task.WaitAsync, Cancellation), watch.GuardAsync(newest.Task.WaitAsync, Cancellation));

        Interlocked.Increment(ref shortages);

        await Assert.ThrowsAsync<BusyException>(() => stopped);
        newest.SetResult(7);
        Assert.Equal(7, await spared);
    }
}
