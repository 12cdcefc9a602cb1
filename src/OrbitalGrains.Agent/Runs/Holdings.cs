using OrbitalGrains.Agent.Config;
using OrbitalGrains.Agent.Files;
using OrbitalGrains.Agent.Steps;
using OrbitalGrains.Execution.Live;

namespace OrbitalGrains.Agent.Runs;

/// <summary>All the runs that this agent has a share in, in memory and in its state folder.</summary>
internal sealed class Holdings(AgentConfig config, TimeProvider clock, AgentLog log)
{
    private long _lastOrder;

    public TimeProvider Clock { get; } = clock;

    public List<HeldRun> Runs { get; } = [];

    public IEnumerable<Attempt> Attempts => Runs.SelectMany(run => run.Attempts);

    public string RunsFolder => Path.Combine(config.StateFolder, "runs");

    public long NextOrder() => ++_lastOrder;

    /// <summary>Takes up what an earlier agent left, and stops the handlers that outlived it.</summary>
    public async Task LoadAsync()
    {
        var folders = Directory.CreateDirectory(RunsFolder).GetDirectories();
        foreach (var folder in folders.OrderBy(folder => folder.Name, StringComparer.Ordinal))
        {
            if (JsonFile.Read<HeldWorkload>(Path.Combine(folder.FullName, HeldRun.RecordName)) is not { } held)
            {
                BundleFolder.Delete(folder.FullName);
                continue;
            }

            var run = new HeldRun(this, held, log);
            Runs.Add(run);
            run.Attempts.AddRange(Directory.CreateDirectory(run.AttemptsFolder).GetDirectories()
                .Select(attempt => JsonFile.Read<AttemptRecord>(Path.Combine(attempt.FullName, Attempt.RecordName)))
                .OfType<AttemptRecord>().Select(record => new Attempt(run, record)));
        }

        _lastOrder = Attempts.SelectMany(attempt => attempt.Outbox).Max(parcel => (long?)parcel.Order) ?? 0;
        await Task.WhenAll(Attempts.Where(attempt => attempt.Record.Process is not null).Select(async attempt =>
        {
            await attempt.Record.Process!.StopOrphanAsync(config.StopGrace);
            attempt.Save(attempt.Record with { Process = null });
        }));
    }

    public void Update(IReadOnlyList<Workload> workloads)
    {
        foreach (var workload in workloads.Where(workload => !Runs.Exists(run => run.Workload.DeploymentId == workload.DeploymentId)))
        {
            log.Tell($"Deployment {workload.DeploymentId} has work for this agent.");
            Runs.Add(new HeldRun(this, new(workload, Clock.GetUtcNow()), log));
        }

        Runs.ForEach(run => run.Update(workloads.FirstOrDefault(workload => workload.DeploymentId == run.Workload.DeploymentId)));
    }

    /// <summary>Clears a run from the disk, but for its logs, once nothing of it runs or waits to be sent.</summary>
    public void ClearFinished(Func<HeldRun, bool> isFetching)
    {
        var idle = Runs.FindAll(run => !run.IsListed && run.Attempts.All(attempt => attempt is { Shift: null, Outbox: [] }));
        foreach (var run in idle.Where(run => !isFetching(run)))
        {
            var shelf = Path.Combine(config.StateFolder, "logs");
            run.Attempts.ForEach(attempt => LogFile.Shelve(attempt.LogPath, shelf, $"{Path.GetFileName(run.Folder)}.{attempt.Name}.log"));

            // Without its record, what a crash leaves of the folder is cleared at the next start.
            File.Delete(Path.Combine(run.Folder, HeldRun.RecordName));
            BundleFolder.Delete(run.Folder);
            Runs.Remove(run);
        }
    }
}
