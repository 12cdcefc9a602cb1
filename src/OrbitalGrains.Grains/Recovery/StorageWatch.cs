using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Hosting;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Grains.Telemetry;

namespace OrbitalGrains.Grains.Recovery;

/// <summary>Knows whether storage answers, so that requests are refused at once and do not each have to find out.</summary>
/// <param name="account">Null for memory, which is never away.</param>
internal sealed partial class StorageWatch(StorageAccount? account, IHostApplicationLifetime lifetime, ILogger<StorageWatch> logger)
    : BackgroundService
{
    private static readonly TimeSpan ProbeEvery = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ProbePatience = TimeSpan.FromSeconds(3);

    // Never disposed of: requests may still hold its token, and it has no timer.
    private volatile CancellationTokenSource _spell = new();

    public event Action? Returned;

    /// <summary>Cancelled when storage goes away. Once it is back, there is a new token.</summary>
    public CancellationToken Away => _spell.Token;

    public bool IsAway => _spell.IsCancellationRequested;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await lifetime.WaitForStartAsync(stoppingToken);
        while (account is not null)
        {
            // One slow answer or dropped connection is no outage.
            var failure = await ProbeAsync(account, stoppingToken) is null ? null : await ProbeAsync(account, stoppingToken);
            if (failure is not null && !IsAway)
            {
                LogAway(failure is TimeoutException ? "it does not answer" : Outage.CauseOf(failure));
                Meters.StorageOutages.Add(1);
                await _spell.CancelAsync();
            }
            else if (failure is null && IsAway)
            {
                LogBack();
                _spell = new();
                Returned?.Invoke();
            }

            await Task.Delay(ProbeEvery, stoppingToken);
        }
    }

    private static async Task<Exception?> ProbeAsync(StorageAccount account, CancellationToken stopping)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        patience.CancelAfter(ProbePatience);
        try
        {
            await Task.WhenAll(
                account.Documents.ExistsAsync(patience.Token),
                account.Tables.QueryAsync(maxPerPage: 1, cancellationToken: patience.Token).AnyAsync(patience.Token).AsTask());
            return null;
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            return error is OperationCanceledException ? new TimeoutException() : error;
        }
    }

    [LoggerMessage(LogLevel.Error, "Storage is away: {Cause}. Requests get 503 until it is back")]
    private partial void LogAway(string cause);

    [LoggerMessage(LogLevel.Information, "Storage is back")]
    private partial void LogBack();
}
