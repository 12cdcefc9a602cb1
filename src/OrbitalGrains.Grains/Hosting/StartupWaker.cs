using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace OrbitalGrains.Grains.Hosting;

/// <summary>
/// Wakes the grains that have unfinished work once the silo is up, since reminders that came due in an outage are skipped.
/// </summary>
/// <param name="kind">What they are called in the log.</param>
internal abstract partial class StartupWaker(string kind, IHostApplicationLifetime lifetime, ILogger logger) : BackgroundService
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);

    protected abstract IAsyncEnumerable<(string Id, Func<Task> WakeAsync)> SleepersAsync(CancellationToken cancellation);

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
        var listed = await TryAsync(() => Parallel.ForEachAsync(SleepersAsync(stopping), options, async (sleeper, _) =>
        {
            if (await TryAsync(sleeper.WakeAsync))
            {
                LogWoken(kind, sleeper.Id);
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
                LogFailed(error, kind);
                return false;
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Woke {Kind} {Id}")]
    private partial void LogWoken(string kind, string id);

    [LoggerMessage(LogLevel.Warning, "A {Kind} could not be woken; trying again")]
    private partial void LogFailed(Exception error, string kind);
}
