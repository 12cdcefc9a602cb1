using OrbitalGrains.Agent.Config;
using OrbitalGrains.Agent.Sensing;
using OrbitalGrains.Agent.Steps;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Agent.Runs;

/// <summary>Starts the steps that are due and stops those that may not go on. It needs no contact for either.</summary>
internal sealed class Dispatcher(AgentConfig config, Holdings holdings, HealthMonitor health, Fetcher fetcher, AgentLog log)
{
    private readonly List<Task> _workers = [];

    /// <summary>Whether a step that an ailment stops has yet to be told of.</summary>
    public bool IsHandingOver => holdings.Attempts.Any(attempt =>
        attempt.Record.Stage == Stage.Running || attempt.Outbox.Any(parcel => parcel.Report?.Type == EventTypes.Failover));

    /// <summary>When it is stopped it stops every handler. Their attempts stay on record, to go on at the next start.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        try
        {
            while (true)
            {
                foreach (var worker in _workers.FindAll(worker => worker.IsCompleted))
                {
                    _workers.Remove(worker);
                    await worker;
                }

                Look(stop);
                await Task.Delay(Pace.Tick, stop);
            }
        }
        finally
        {
            holdings.Attempts.ToList().ForEach(attempt => attempt.Shift?.Stop());
            await Task.WhenAll(_workers);
        }
    }

    private void Look(CancellationToken stop)
    {
        foreach (var attempt in holdings.Attempts.Where(attempt => attempt.Record.Stage == Stage.Running).ToList())
        {
            Supervise(attempt);
        }

        var steps = holdings.Runs.SelectMany(run => run.Workload.PlanData.Steps, (run, work) => (Run: run, Work: work)).ToList();
        foreach (var (run, work) in steps)
        {
            if (run.Find(work.StepId, work.Attempt) is null or { Record.Stage: Stage.Waiting, Shift: null })
            {
                Consider(run, work, stop);
            }
        }

        holdings.ClearFinished(fetcher.IsFetching);
    }

    private void Supervise(Attempt attempt)
    {
        var ending = health.Ailment is { } ailment ? Readings(attempt.Report(EventTypes.Failover), Json.Word(ailment))
            : attempt is { Work.Eclipse: { } terms, Record.Energy: { } start } && Mark(attempt.Run) is { } now
                && StartRules.EnergyBreach(terms, start, now, EclipseStepsWh(besides: attempt)) is { } breach
                ? Readings(attempt.Report(EventTypes.EclipseDeferred), breach)
            : null;
        if (attempt.Shift is null)
        {
            log.Tell($"{attempt}: taken up again after a restart.");
            attempt.Tell(attempt.Report(EventTypes.StepProgress) with { ProgressS = attempt.ProgressS });
            Begin(attempt, isComputing: false);
        }

        if (ending is not null)
        {
            attempt.Shift?.Stop(ending);
        }
    }

    private void Consider(HeldRun run, StepWork work, CancellationToken stop)
    {
        var lacking = run.Lacking(work).ToList();
        lacking.Where(need => need.IsHere).ToList().ForEach(need => fetcher.Want(run, work, need.Bundle, stop));

        var (known, startS) = (run.Find(work.StepId, work.Attempt), work.Segments[0].StartS);
        if (run.NowS < startS || work.IsHeld || lacking.Count > 0 || known?.Record.DeferredFromS == startS || !HasRoomFor(work))
        {
            return;
        }

        var attempt = known ?? new Attempt(run, new(work));
        if (known is null)
        {
            run.Attempts.Add(attempt);
        }

        StartOrDefer(attempt, work);
    }

    private void StartOrDefer(Attempt attempt, StepWork work)
    {
        var (run, record) = (attempt.Run, attempt.Record with { Work = work });
        var (fits, tier) = StartRules.Fit(work, run.NowS, run.Workload.PlanData.Speed);
        var obstacle = !health.IsEligible ? "the satellite is not eligible" : !fits ? "it is too late to end in time" : null;
        var reports = new List<(AgentReport?, string?)>();
        var deferral = EventTypes.StepDeferred;
        if (obstacle is null && work.Eclipse is { } terms)
        {
            obstacle = health.Reading.BatteryPercent is { } percent
                ? StartRules.EnergyShortfall(
                    terms, percent, (work.MustEndByS ?? work.Segments[^1].EndS) - run.NowS, EclipseStepsWh(attempt))
                : null;
            reports.Add((Readings(attempt.Report(EventTypes.EclipseEnergyCheck), obstacle) with { Passed = obstacle is null }, null));
            deferral = EventTypes.EclipseDeferred;
        }

        if (obstacle is not null)
        {
            log.Tell($"{attempt}: deferred, since {obstacle}.");
            attempt.Save(
                record with { DeferredFromS = work.Segments[0].StartS },
                [.. reports, (Readings(attempt.Report(deferral), obstacle), null)]);
            return;
        }

        var fromS = work.Checkpoint?.ProgressS ?? 0;
        var from = fromS > 0 ? $" from its checkpoint at {fromS:0.#} s" : "";
        log.Tell($"{attempt}: started{from}{(tier is { } taken ? $", at tier {Json.Word(taken)}" : "")}.");
        attempt.Save(
            record with { Stage = Stage.Running, Tier = tier, Energy = Mark(run) },
            [.. reports, (attempt.Report(EventTypes.StepStarted) with { Tier = tier, ProgressS = fromS }, null)]);
        Begin(attempt, isComputing: true);
    }

    private void Begin(Attempt attempt, bool isComputing)
    {
        var shift = attempt.Shift = new Shift { IsComputing = isComputing };
        _workers.Add(new AttemptWorker(config, attempt, shift, () => health.Ailment is null && HasRoomFor(attempt.Work), log).RunAsync());
    }

    private bool HasRoomFor(StepWork work) =>
        work.Compute + holdings.Attempts.Where(other => other.Shift is { IsComputing: true }).Sum(other => other.Work.Compute)
            <= 1 + Health.Tolerance;

    private double EclipseStepsWh(Attempt besides) =>
        holdings.Attempts.Where(other => other != besides && other.Record.Stage == Stage.Running)
            .Sum(other => other.Work.Eclipse?.BudgetWh ?? 0);

    private EnergyMark? Mark(HeldRun run) => health.Reading.BatteryPercent is { } percent ? new(run.NowS, percent) : null;

    private AgentReport Readings(AgentReport report, string? reason) =>
        report with { Reason = reason, BatteryPercent = health.Reading.BatteryPercent, TemperatureC = health.Reading.TemperatureC };
}
