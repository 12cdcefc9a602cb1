using Microsoft.Extensions.Hosting;

namespace OrbitalGrains.Grains.Hosting;

internal static class HostLifetime
{
    /// <summary>Completes when the whole host, the silo included, has started.</summary>
    public static async Task WaitForStartAsync(this IHostApplicationLifetime lifetime, CancellationToken cancellation)
    {
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await using var registration = lifetime.ApplicationStarted.Register(started.SetResult);
        await started.Task.WaitAsync(cancellation);
    }
}
