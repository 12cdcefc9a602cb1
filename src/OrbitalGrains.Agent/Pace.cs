using System.Diagnostics;

namespace OrbitalGrains.Agent;

internal static class Pace
{
    /// <summary>How often the agent's loops look for something to do.</summary>
    public static TimeSpan Tick { get; } = TimeSpan.FromMilliseconds(40);

    /// <summary>The wait after a call that failed.</summary>
    public static TimeSpan Retry { get; } = TimeSpan.FromMilliseconds(500);

    public static async Task UntilAsync(Func<bool> holds, CancellationToken stop)
    {
        while (!holds())
        {
            await Task.Delay(Tick, stop);
        }
    }

    /// <summary>Waits until it holds, or the time is up.</summary>
    public static async Task WithinAsync(TimeSpan most, Func<bool> holds)
    {
        var waited = Stopwatch.StartNew();
        await UntilAsync(() => holds() || waited.Elapsed > most, CancellationToken.None);
    }
}
