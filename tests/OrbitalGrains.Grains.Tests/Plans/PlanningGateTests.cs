using OrbitalGrains.Grains.Plans;

namespace OrbitalGrains.Grains.Tests.Plans;

public sealed class PlanningGateTests
{
    [Fact]
    public async Task Work_waits_for_a_place_and_can_be_cancelled_while_it_waits()
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var gate = new PlanningGate(width: 1);
        using var release = new ManualResetEventSlim();
        using var impatient = new CancellationTokenSource();

        var first = gate.RunAsync(token => release.Wait(Timeout.Infinite, token) && !Thread.CurrentThread.IsThreadPoolThread, cancellation);
        var cancelled = gate.RunAsync(_ => true, impatient.Token);
        var last = gate.RunAsync(_ => release.IsSet, cancellation);
        await impatient.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        release.Set();

        Assert.True(await first, "The work ran on a thread of the pool.");
        Assert.True(await last, "The last work did not wait for the first.");
    }

    [Fact]
    public async Task Work_that_throws_gives_its_place_back()
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var gate = new PlanningGate(width: 1);

        await Assert.ThrowsAsync<TimeoutException>(() => gate.RunAsync<int>(_ => throw new TimeoutException(), cancellation));

        Assert.Equal(7, await gate.RunAsync(_ => 7, cancellation));
    }
}
