using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Hosting;

namespace OrbitalGrains.Grains.Deployments;

/// <summary>Wakes every unfinished run once the silo is up, since reminders that came due in an outage are skipped.</summary>
internal sealed partial class UnfinishedRunWaker(
    DeploymentIndex index, DeploymentService deployments, IHostApplicationLifetime lifetime, ILogger<UnfinishedRunWaker> logger)
    : BackgroundService
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await lifetime.WaitForStartAsync(stoppingToken);
        for (var pause = TimeSpan.FromSeconds(1); !await TryWakeAllAsync(stoppingToken); pause = pause < LongestPause ? pause * 2 : pause)
        {
            await Task.Delay(pause, stoppingToken);
        }
    }

    private async Task<bool> TryWakeAllAsync(CancellationToken stopping)
    {
        var allAwake = true;
        var options = new ParallelOptions { MaxDegreeOfParallelism = 8, CancellationToken = stopping };
        var listed = await TryAsync(() => Parallel.ForEachAsync(index.UnfinishedAsync(stopping), options, async (ticket, _) =>
        {
            if (await TryAsync(() => deployments.WakeAsync(ticket)))
            {
                LogWoken(ticket.Id);
            }
            else
            {
                allAwake = false;
            }
        }));
        return listed && allAwake;

        async Task<bool> TryAsync(Func<Task> action)
        {
            try
            {
                await action().WaitAsync(stopping);
                return true;
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                LogFailed(error);
                return false;
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Woke deployment {DeploymentId}")]
    private partial void LogWoken(string deploymentId);

    [LoggerMessage(LogLevel.Warning, "An unfinished deployment could not be woken; trying again")]
    private partial void LogFailed(Exception error);
}
