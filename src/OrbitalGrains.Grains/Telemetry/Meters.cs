using System.Diagnostics.Metrics;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Grains.Telemetry;

/// <summary>The service's own metrics. No tag holds an id or a user's text, so the number of series is fixed.</summary>
internal static class Meters
{
    private static readonly Meter Meter = new(Tracing.Name, Product.Version);
    private static readonly InstrumentAdvice<double> Seconds = new() { HistogramBucketBoundaries = [0.005, 0.02, 0.1, 0.5, 2, 10, 60] };

    public static Counter<long> DeploymentsStarted { get; } =
        Meter.CreateCounter<long>("orbital.deployments.started", "{deployment}", "Deployments that were accepted, by mode.");

    public static Counter<long> DeploymentsEnded { get; } =
        Meter.CreateCounter<long>("orbital.deployments.ended", "{deployment}", "Deployments that have ended, by status.");

    public static Counter<long> Events { get; } =
        Meter.CreateCounter<long>("orbital.events", "{event}", "Events that runs have committed.");

    public static Counter<long> Failovers { get; } =
        Meter.CreateCounter<long>("orbital.failovers", "{failover}", "Attempts that were taken from a satellite.");

    public static Histogram<double> CommitDuration { get; } =
        Meter.CreateHistogram("orbital.commit.duration", "s", "The time to store one turn of a run.", advice: Seconds);

    public static Counter<long> TurnsLost { get; } =
        Meter.CreateCounter<long>("orbital.turns.lost", "{turn}", "Turns that were not committed, and are taken again.");

    public static Counter<long> Retries { get; } =
        Meter.CreateCounter<long>("orbital.calls.retried", "{call}", "Grain calls that were sent again.");

    public static Counter<long> StorageOutages { get; } =
        Meter.CreateCounter<long>("orbital.storage.outages", "{outage}", "Times that this silo found storage away.");
}
