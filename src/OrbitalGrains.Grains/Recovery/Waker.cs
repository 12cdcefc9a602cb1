using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Hosting;

namespace OrbitalGrains.Grains.Recovery;

/// <summary>
/// Wakes the grains that have unfinished work when the silo is up and after each upheaval, since a missed reminder is skipped.
/// </summary>
/// <param name="kind">What they are called in the log.</param>
internal abstract partial class Waker(string kind, IHostApplicationLifetime lifetime, Upheavals upheavals, ILogger logger)
    : BackgroundService
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);

    /// <summary>How often to make a round with no upheaval.</summary>
    protected virtual TimeSpan RoundEvery => Timeout.InfiniteTimeSpan;

    protected abstract IAsyncEnumerable<(string Id, Func<Task> WakeAsync)> SleepersAsync(CancellationToken cancellation);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await lifetime.WaitForStartAsync(stoppingToken);
        var (pause, level) = (FirstPause, LogLevel.Information);
        while (!stoppingToken.IsCancellationRequested)
        {
            var upheaval = upheavals.Next;
            var allAwake = await TryWakeAllAsync(level, stoppingToken);
            await upheaval.WaitAsync(allAwake ? RoundEvery : pause, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            pause = allAwake || upheaval.IsCompleted ? FirstPause : pause < LongestPause ? pause * 2 : pause;
            level = upheaval.IsCompleted ? LogLevel.Information : allAwake ? LogLevel.Debug : level;
        }
    }

    private async Task<bool> TryWakeAllAsync(LogLevel level, CancellationToken stopping)
    {
        var allAwake = true;
        var options = new ParallelOptions { MaxDegreeOfParallelism = 32, CancellationToken = stopping };
        var listed = await TryAsync(() => Parallel.ForEachAsync(SleepersAsync(stopping), options, async (sleeper, _) =>
        {
            if (await TryAsync(sleeper.WakeAsync))
            {
                LogWoken(level, kind, sleeper.Id);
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

    [LoggerMessage("Woke {Kind} {Id}")]
    private partial void LogWoken(LogLevel level, string kind, string id);

    [LoggerMessage(LogLevel.Warning, "A {Kind} could not be woken; trying again")]
    private partial void LogFailed(Exception error, string kind);
}
