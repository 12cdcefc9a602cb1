using System.Diagnostics;
using OrbitalGrains.Agent.Files;
using OrbitalGrains.Agent.Runs;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Agent.Steps;

/// <summary>One attempt at a step: its record, its folder and its spool.</summary>
internal sealed class Attempt(HeldRun run, AttemptRecord record)
{
    public const string RecordName = "attempt.json";
    private const string LogName = "handler.log";

    public HeldRun Run { get; } = run;

    public AttemptRecord Record { get; private set; } = record;

    /// <summary>Set while its work goes on in this process.</summary>
    public Shift? Shift { get; set; }

    public StepWork Work => Record.Work;

    public IReadOnlyList<Parcel> Outbox => Record.Outbox;

    public string Name => $"{FolderName.Of(Work.StepId)}.{Work.Attempt}";

    public string Folder => Path.Combine(Run.AttemptsFolder, Name);

    /// <summary>The only folder that its handler is told of.</summary>
    public string WorkFolder => Path.Combine(Folder, "work");

    public string LogPath => Path.Combine(BundlePath(BundleRef.Log), LogName);

    public Work Size => Record.Tier is { } tier && Work.Tiers?.GetValueOrDefault(tier) is { } work ? work : Work.Work;

    public double ProgressS => Record.Checkpoint?.ProgressS ?? Work.Checkpoint?.ProgressS ?? 0;

    public int SegmentsDone => Record.Checkpoint?.SegmentsDone ?? Work.Checkpoint?.SegmentsDone ?? 0;

    /// <summary>Its own last checkpoint, or else the one that it was given.</summary>
    public string? CheckpointPath =>
        Record.Checkpoint is { } own ? BundlePath(own.Name) : Work.Checkpoint is { } given ? Run.FetchedPath(given.Bundle) : null;

    private string BundlesFolder => Path.Combine(Folder, "bundles");

    /// <summary>A span in the run's trace, if the service records one and this agent does too.</summary>
    public Activity? StartSpan(string name) => Tracing.Continue(Run.Workload.TraceParent, name)?
        .SetTag("orbital.satellite.id", Run.Workload.SatelliteId)
        .SetTag("orbital.step.id", Work.StepId)
        .SetTag("orbital.attempt", Work.Attempt);

    public string BundlePath(string name) => Path.Combine(BundlesFolder, name);

    public AgentReport Report(string type) => Run.Report(type, Work);

    public void Save(AttemptRecord next, params ReadOnlySpan<(AgentReport? Report, string? Bundle)> parcels)
    {
        foreach (var (report, bundle) in parcels)
        {
            var count = next.ReportCount + (report is null ? 0 : 1);

            // Out of touch, only the newest progress and checkpoint are worth their room. The first parcel may be on its way.
            var kept = next.Outbox.Where((parcel, index) => index == 0
                || report?.Type is not (EventTypes.StepProgress or EventTypes.CheckpointSaved) || parcel.Report?.Type != report.Type);
            var parcel = new Parcel(Run.NextOrder(), report is null ? null : report with { Number = count }, bundle);
            next = next with { ReportCount = count, Outbox = [.. kept, parcel] };
        }

        JsonFile.Write(Path.Combine(Folder, RecordName), next);
        Record = next;
    }

    public void Tell(AgentReport report) => Save(Record, (report, null));

    public void Remove(Parcel sent)
    {
        if (Outbox.Contains(sent))
        {
            Save(Record with { Outbox = [.. Outbox.Where(parcel => parcel != sent)] });
            Tidy();
        }
    }

    /// <summary>Deletes the files that nothing can need any more. Work that goes on does so itself, between its own writes.</summary>
    public void Tidy(bool isOwnShift = false)
    {
        if (Shift is not null && !isOwnShift)
        {
            return;
        }

        var own = Record.Stage switch { Stage.Running => Record.Checkpoint?.Name, Stage.Completed => BundleRef.Output, _ => null };
        var needed = Outbox.Select(parcel => parcel.Bundle).Append(own).Append(BundleRef.Log).ToHashSet();
        var bundles = Directory.Exists(BundlesFolder) ? Directory.GetDirectories(BundlesFolder) : [];
        Array.ForEach([.. bundles.Where(folder => !needed.Contains(Path.GetFileName(folder)))], BundleFolder.Delete);
        if (Record.Stage != Stage.Running)
        {
            BundleFolder.Delete(WorkFolder);
        }
    }

    public override string ToString() => $"Step {Wording.Quote(Work.StepId)}, attempt {Work.Attempt}";
}
