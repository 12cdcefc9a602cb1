using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Hosting;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Catalog.Sync;

/// <summary>Syncs the chosen queries into the default tenant's catalogue, at the start and then periodically.</summary>
internal sealed partial class CatalogRefresher(
    SyncSettings settings, CatalogSync sync, IHostApplicationLifetime lifetime, TimeProvider clock, ILogger<CatalogRefresher> logger)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await lifetime.WaitForStartAsync(stoppingToken);
        for (var queries = settings.Refreshed.ToList(); queries.Count > 0; await Task.Delay(settings.RefreshEvery, clock, stoppingToken))
        {
            foreach (var query in queries.ToArray())
            {
                try
                {
                    var result = await sync.SyncAsync(Tenant.Default, query, stoppingToken);
                    LogRefreshed(query, result.Import.Imported, result.Import.Unchanged);
                }
                catch (SyncException error) when (error.Outcome is GpOutcome.Refused or GpOutcome.NoData)
                {
                    queries.Remove(query);
                    LogGivenUp(query, error.Message);
                }
                catch (Exception error) when (!stoppingToken.IsCancellationRequested)
                {
                    LogFailed(query, error.Message);
                }
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Refreshed {Query}: {Imported} imported, {Unchanged} unchanged")]
    private partial void LogRefreshed(GpQuery query, int imported, int unchanged);

    [LoggerMessage(LogLevel.Warning, "{Query} was not refreshed: {Reason}")]
    private partial void LogFailed(GpQuery query, string reason);

    [LoggerMessage(LogLevel.Error, "{Query} will not be refreshed until the service is restarted: {Reason}")]
    private partial void LogGivenUp(GpQuery query, string reason);
}
