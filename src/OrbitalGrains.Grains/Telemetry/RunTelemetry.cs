using System.Diagnostics;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Recovery;
using OrbitalGrains.Grains.Runs;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Grains.Telemetry;

/// <summary>A run's spans, metrics and log lines. All its spans lie in the trace of the request that deployed it.</summary>
internal sealed partial class RunTelemetry(RunKey key, ILogger logger)
{
    public Activity? Start(RunHead head, string name) =>
        Tracing.Continue(head.TraceParent, name)?.SetTag("orbital.tenant", key.Tenant.Id).SetTag("orbital.deployment.id", key.Id);

    public void Deployed(RunHead head)
    {
        var mode = Json.Word(head.Order.Settings.Mode);
        Meters.DeploymentsStarted.Add(1, KeyValuePair.Create<string, object?>("orbital.mode", mode));
        LogDeployed(key.Id, key.Tenant.Id, head.Order.PlanId, mode);
    }

    /// <summary>Only what was committed is told, so a turn that is taken again counts once.</summary>
    public void Committed(RunHead head, IReadOnlyList<RunEvent> events, TimeSpan took)
    {
        Meters.CommitDuration.Record(took.TotalSeconds);
        Meters.Events.Add(events.Count);
        Activity.Current?.SetTag("orbital.events", events.Count).SetTag("orbital.mission_time_s", head.Header.NowS);
        foreach (var failover in events.Where(e => e.Type == EventTypes.Failover))
        {
            var reason = failover.Payload.GetProperty("reason").GetString();
            using var span = Start(head, "failover")?
                .SetTag("orbital.failover.reason", reason)
                .SetTag("orbital.step.id", failover.StepId)
                .SetTag("orbital.satellite.id", failover.SatelliteId)
                .SetTag("orbital.mission_time_s", failover.TimestampS);
            Meters.Failovers.Add(1);
            LogFailover(key.Id, failover.Seq);
        }

        if (events.Any(e => e.EndsTheRun))
        {
            var status = Json.Word(head.Header.Status);
            Meters.DeploymentsEnded.Add(1, KeyValuePair.Create<string, object?>("orbital.status", status));
            LogEnded(head.Header.Status == RunStatus.Failed ? LogLevel.Warning : LogLevel.Information, key.Id, status);
        }
    }

    public void TurnLost(Exception error)
    {
        Meters.TurnsLost.Add(1);
        LogTurnLost(key.Id, Outage.CauseOf(error));
    }

    public void Broke(Exception error)
    {
        Activity.Current?.AddException(error).SetStatus(ActivityStatusCode.Error);
        LogBroke(error, key.Id);
    }

    [LoggerMessage(LogLevel.Information, "Deployment {Id} of tenant {Tenant} runs plan {PlanId}, {Mode}")]
    private partial void LogDeployed(string id, string tenant, string planId, string mode);

    [LoggerMessage(LogLevel.Information, "A step of deployment {Id} failed over, in event {Seq}")]
    private partial void LogFailover(string id, long seq);

    [LoggerMessage("Deployment {Id} has ended: {Status}")]
    private partial void LogEnded(LogLevel level, string id, string status);

    [LoggerMessage(LogLevel.Warning, "A turn of deployment {Id} was not committed; the run goes on from its last commit. {Cause}")]
    private partial void LogTurnLost(string id, string cause);

    [LoggerMessage(LogLevel.Error, "Deployment {Id} cannot go on")]
    private partial void LogBroke(Exception error, string id);
}
