using OrbitalGrains.Execution.Charts;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Plans;

namespace OrbitalGrains.Grains.Runs;

/// <summary>A run as of its last commit. Its calls interleave with the plan grain's turns, and change nothing.</summary>
internal sealed class RunReader(RunKey key, RunHead? stored, RunArchive archive, PlanStore plans, TimeProvider time)
{
    private const int EventsPerRead = 2000;

    private Task<RunPicture>? _picture;
    private Chronicle? _chronicle;

    /// <summary>Null where there is no such deployment.</summary>
    public RunHead? Head { get; private set; } = stored;

    /// <summary>Moves on to a new commit.</summary>
    public void Show(RunHead head, RunDelta changes)
    {
        Head = head;
        _picture = _picture is { IsCompletedSuccessfully: true } ? _picture : null;
        _picture?.Result.Add(changes);
    }

    /// <summary>The run's plan, with the start that the head gives it.</summary>
    public async Task<StoredPlan> PlanAsync(RunHead head)
    {
        var plan = await plans.FindAsync(key.Tenant, head.Order.PlanId, CancellationToken.None)
            ?? throw new InvalidDataException($"The plan {head.Order.PlanId} of deployment {key.Id} is not in storage.");
        return head.Start is { } start ? plan with { Mission = plan.Mission with { Theatre = plan.Mission.Theatre with { Start = start } } }
            : plan;
    }

    public RunView Summary(RunHead head)
    {
        var (header, settings) = (head.Header, head.Order.Settings);

        // Between commits the clock runs on, but not past what is due and has yet to be handled.
        var elapsedS = header.Status == RunStatus.Running && head.Clock.Speed > 0
            ? Math.Clamp(head.Clock.TimeS(time.GetUtcNow()), header.NowS, Math.Max(header.NowS, head.NextDueS ?? 0))
            : header.NowS;
        return new(
            key.Id, head.Order.PlanId, settings.Mode, header.Status, header.Degraded, Math.Round(elapsedS, 6),
            Math.Round(header.PlannedEndS, 6), settings.SpeedMultiplier, head.CreatedAt.UtcDateTime, header.EventCount, null, null)
        {
            Name = head.JobName,
        };
    }

    public async Task<RunView?> ViewAsync(bool withDetail)
    {
        if (Head is null || !withDetail)
        {
            return Head is null ? null : Summary(Head);
        }

        var picture = await PictureAsync();
        var summary = Summary(Head);
        return summary with { Steps = picture.Steps(), Satellites = picture.Satellites(summary.ElapsedS) };
    }

    public async Task<RunCourse?> CourseAsync()
    {
        if (Head is null or { Header.Status: RunStatus.Pending })
        {
            return Head is null ? null : new(Head.Order.PlanId, null);
        }

        // Commits may land during each read, so this goes on until the picture and the chronicle are of the same one.
        _chronicle ??= new(Head.Order.Settings.Mode);
        while (true)
        {
            var picture = await PictureAsync();
            if (_chronicle.LastSeq == Head.Header.EventCount)
            {
                return new(Head.Order.PlanId, _chronicle.CourseOf(picture, Summary(Head).ElapsedS));
            }

            var readSeq = _chronicle.LastSeq;
            _chronicle.Add((await archive.EventsAsync(Head, readSeq, EventsPerRead)).Events);
            if (_chronicle.LastSeq == readSeq)
            {
                throw new InvalidDataException($"The log of deployment {key.Id} lacks event {readSeq + 1}.");
            }
        }
    }

    public async Task<AgentPicture?> ForAgentsAsync() => Head is null ? null : new(await PictureAsync(), Head.Header);

    public async Task<Workload?> WorkloadAsync(string satelliteId) =>
        (await ForAgentsAsync())?.WorkloadOf(satelliteId, Head!.Order.PlanId, key.Id, Head.Clock.TimeS(time.GetUtcNow()), Head.Clock.Speed)
            is { } workload ? workload with { TraceParent = Head!.TraceParent } : null;

    private async Task<RunPicture> PictureAsync()
    {
        // A commit may land while the picture loads; the picture is then dropped, and this asks again.
        while (true)
        {
            var loading = _picture = _picture is { IsFaulted: false } ? _picture : LoadPictureAsync(Head!);
            var picture = await loading;
            if (loading == _picture)
            {
                return picture;
            }
        }
    }

    private async Task<RunPicture> LoadPictureAsync(RunHead head)
    {
        var picture = new RunPicture((await PlanAsync(head)).Mission, head.Order.Settings.Mode);
        (await archive.RowsAsync(head)).ForEach(saved => picture.Add(saved.Delta));
        return picture;
    }
}
