using OrbitalGrains.Agent.Files;
using OrbitalGrains.Agent.Steps;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Live;

namespace OrbitalGrains.Agent.Runs;

/// <param name="ReadAt">The agent's own time when it got the workload, which ties the mission's clock to its own.</param>
internal sealed record HeldWorkload(Workload Workload, DateTimeOffset ReadAt);

/// <summary>This agent's share of one run: the last workload that it got, its attempts, and the files that it has fetched.</summary>
internal sealed class HeldRun(Holdings holdings, HeldWorkload held, AgentLog log)
{
    public const string RecordName = "workload.json";

    private HeldWorkload _held = held;

    public Workload Workload => _held.Workload;

    public List<Attempt> Attempts { get; } = [];

    /// <summary>False once the service has nothing more of it for this agent.</summary>
    public bool IsListed { get; private set; } = true;

    public double NowS => Workload.PlanData.NowS + ((holdings.Clock.GetUtcNow() - _held.ReadAt).TotalSeconds * Workload.PlanData.Speed);

    public string Folder => Path.Combine(holdings.RunsFolder, FolderName.Of(Workload.DeploymentId));

    public string AttemptsFolder => Path.Combine(Folder, "attempts");

    public long NextOrder() => holdings.NextOrder();

    public AgentReport Report(string type, StepWork work) =>
        new(Workload.SatelliteId, type, work.StepId) { Attempt = work.Attempt, OccurredS = NowS };

    public Attempt? Find(string stepId, int attempt) => Attempts.Find(own => own.Work.StepId == stepId && own.Work.Attempt == attempt);

    public Attempt? Find(BundleRef bundle) => Find(bundle.StepId, bundle.Attempt);

    public string FetchedPath(BundleRef bundle) =>
        Path.Combine(Folder, "fetched", $"{FolderName.Of(bundle.StepId)}.{bundle.Attempt}.{FolderName.Of(bundle.Name)}");

    public string PathOf(InputWork input) => IsOwn(input) ? Find(input.Bundle)!.BundlePath(BundleRef.Output) : FetchedPath(input.Bundle);

    /// <summary>The bundles that a step needs and that are not on this disk, and whether each may be fetched yet.</summary>
    public IEnumerable<(BundleRef Bundle, bool IsHere)> Lacking(StepWork work) => work.Inputs
        .Where(input => !IsOwn(input)).Select(input => (input.Bundle, input.IsHere))
        .Concat(work.Checkpoint is { } checkpoint ? [(checkpoint.Bundle, checkpoint.IsHere)] : [])
        .Where(need => !need.IsHere || (work.Handler is not null && !Directory.Exists(FetchedPath(need.Bundle))));

    /// <param name="workload">Null where the service lists the run no more.</param>
    public void Update(Workload? workload)
    {
        IsListed = workload is not null;
        var before = Workload.PlanData;
        _held = new(workload ?? Workload with { PlanData = before with { NowS = NowS, Steps = [] } }, holdings.Clock.GetUtcNow());
        JsonFile.Write(Path.Combine(Folder, RecordName), _held);

        foreach (var attempt in Attempts)
        {
            // One that has ended here is no longer listed either, and the answer to its last report tells which it was.
            var listed = Workload.PlanData.Steps
                .FirstOrDefault(work => work.StepId == attempt.Work.StepId && work.Attempt == attempt.Work.Attempt);
            if (listed is null && attempt.Record.Stage == Stage.Running)
            {
                Discard(attempt, "It is no longer in this agent's workload.");
            }
            else if (listed is not null && attempt.Record.Stage == Stage.Discarded && listed.Segments[0] != attempt.Work.Segments[0])
            {
                // The service never heard of its start, and has planned it anew.
                StartAfresh(attempt);
            }
        }
    }

    /// <summary>Stops an attempt that is not this agent's any more, and withdraws all that it made.</summary>
    public void Discard(Attempt attempt, string why)
    {
        if (attempt.Record.Stage == Stage.Discarded)
        {
            return;
        }

        log.Tell($"{attempt}: dropped. {why}");
        var hasLogToSend = attempt.Shift is null
            && (attempt.Record.Stage == Stage.Running || attempt.Outbox.Any(p => p.Bundle == BundleRef.Log));
        attempt.Save(attempt.Record with { Stage = Stage.Discarded, Outbox = [] }, hasLogToSend ? [(null, BundleRef.Log)] : []);
        Withdraw(attempt);
    }

    /// <summary>Ends an attempt as failed after all, once it had completed here.</summary>
    public void Fail(Attempt attempt, string reason)
    {
        attempt.Save(attempt.Record with { Stage = Stage.Ended }, (attempt.Report(EventTypes.StepFailed) with { Reason = reason }, null));
        Withdraw(attempt);
    }

    private static void StartAfresh(Attempt attempt) =>
        attempt.Save(new AttemptRecord(attempt.Work) { ReportCount = attempt.Record.ReportCount, Process = attempt.Record.Process });

    private bool IsOwn(InputWork input) => input.IsMadeHere && Find(input.Bundle) is { Record.Stage: Stage.Completed };

    /// <summary>Steps that used its output start afresh. The service has not heard of them, since their reports wait for its.</summary>
    private void Withdraw(Attempt attempt)
    {
        attempt.Shift?.Stop();
        attempt.Tidy();
        foreach (var user in Attempts.Where(user => user.Record.Stage is Stage.Running or Stage.Completed or Stage.Ended
            && user.Work.Inputs.Any(input => Find(input.Bundle) == attempt)))
        {
            StartAfresh(user);
            Withdraw(user);
        }
    }
}
