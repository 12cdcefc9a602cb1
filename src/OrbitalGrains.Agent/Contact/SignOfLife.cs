using OrbitalGrains.Agent.Runs;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Live;

namespace OrbitalGrains.Agent.Contact;

/// <summary>The service gives up on an attempt that it does not hear from, and a large file may take longer than that.</summary>
internal static class SignOfLife
{
    private static readonly TimeSpan Every = TimeSpan.FromSeconds(5);

    public static async Task SendWhileAsync(Task moving, IServiceLink link, HeldRun run, StepWork work, CancellationToken stop)
    {
        while (await Task.WhenAny(moving, Task.Delay(Every, stop)) != moving && !stop.IsCancellationRequested)
        {
            await link.ReportAsync(run.Workload, run.Report(EventTypes.StepProgress, work), stop)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }

        await moving;
    }
}
