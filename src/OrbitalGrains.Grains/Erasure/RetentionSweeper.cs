using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Hosting;
using OrbitalGrains.Grains.Plans;

namespace OrbitalGrains.Grains.Erasure;

/// <summary>Sweeps every tenant when the silo is up, and then each hour. Several silos may sweep at once.</summary>
internal sealed partial class RetentionSweeper(
    TimeSpan keepFor, Retention retention, PlanStore plans, TimeProvider clock, IHostApplicationLifetime lifetime,
    ILogger<RetentionSweeper> logger)
    : BackgroundService
{
    private static readonly TimeSpan SweepEvery = TimeSpan.FromHours(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await lifetime.WaitForStartAsync(stoppingToken);
        while (true)
        {
            try
            {
                await foreach (var tenant in plans.TenantsAsync(stoppingToken))
                {
                    await retention.SweepAsync(tenant, clock.GetUtcNow() - keepFor, stoppingToken);
                }
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailed(error);
            }

            await Task.Delay(SweepEvery, clock, stoppingToken);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Old deployments and plans could not all be deleted; the next sweep goes on")]
    private partial void LogFailed(Exception error);
}
