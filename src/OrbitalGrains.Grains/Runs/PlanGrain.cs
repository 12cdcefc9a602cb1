using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Grains.Runs;

/// <summary>Drives one run: load, decide, save, then announce. Readers see only what has been committed, and never wait for a turn.</summary>
[GrainType("plan")]
internal sealed partial class PlanGrain(
    [PersistentState("run")] IPersistentState<RunRecord> stored,
    IDocumentStore documents,
    PlanStore plans,
    PlanningGate gate,
    DeploymentIndex index,
    EventDoorbell doorbell,
    TimeProvider time,
    IHostApplicationLifetime host,
    ILogger<PlanGrain> logger) : Grain, IPlanGrain, IRemindable
{
    private const int EventsPerCommit = 1024;
    private const string ReminderName = "run";
    private static readonly TimeSpan ReminderPeriod = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    // Events that fall due in quick succession share a commit.
    private static readonly TimeSpan ShortestSleep = TimeSpan.FromMilliseconds(25);

    private RunKey _key;
    private RunArchive _archive = null!;
    private IGrainTimer _timer = null!;
    private RunHead? _head;
    private Task<RunPicture>? _picture;
    private Engine? _engine;
    private bool _ownsEpoch;
    private bool? _hasReminder;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        var (tenant, parts) = Keys.Parse(this.GetPrimaryKeyString());
        (_key, _head) = (new(tenant, parts[0]), stored.State.Head);
        _archive = new(documents, _key);
        var dueIn = _head?.Header.Status is RunStatus.Pending or RunStatus.Running ? TimeSpan.Zero : Timeout.InfiniteTimeSpan;
        _timer = this.RegisterGrainTimer(TickAsync, new GrainTimerCreationOptions(dueIn, Timeout.InfiniteTimeSpan) { KeepAlive = true });
        return Task.CompletedTask;
    }

    public async Task<RunAnswer> DeployAsync(DeploymentOrder order)
    {
        if (_head is null)
        {
            var now = time.GetUtcNow();
            await SaveAsync(new(order, now, new(now, 0, order.Settings.SpeedMultiplier)));
            _ownsEpoch = true;
            await ScheduleAsync(dueS: 0);
        }

        var isSame = StoredFormat.Write(_head!.Order).SequenceEqual(StoredFormat.Write(order));
        return new(Summary(_head), isSame ? null : $"Deployment {_key.Id} already runs another order.");
    }

    public async Task<RunView?> ViewAsync(bool withDetail)
    {
        if (_head is null || !withDetail)
        {
            return _head is null ? null : Summary(_head);
        }

        // A commit may land while the picture loads; the picture is then dropped, and this asks again.
        Task<RunPicture> loading;
        do
        {
            loading = _picture = _picture is { IsFaulted: false } ? _picture : LoadPictureAsync(_head);
            await loading;
        }
        while (loading != _picture);

        var (summary, picture) = (Summary(_head), await loading);
        return summary with { Steps = picture.Steps(), Satellites = picture.Satellites(summary.ElapsedS) };
    }

    public async Task<EventPage?> EventsAsync(long offset, int limit) => _head is null ? null : await _archive.EventsAsync(_head, offset, limit);

    public Task<RunAnswer?> InjectAsync(Fault fault) => AnswerAsync(async run =>
    {
        var refusal = run.Inject(fault);
        await run.AdvanceAsync(run.Header.NowS);
        return refusal;
    });

    public Task<RunAnswer?> ResumeAsync() => AnswerAsync(run => run.ResumeAsync());

    public Task<RunAnswer?> CancelAsync() => AnswerAsync(run => run.CancelAsync());

    public Task<RunStatus?> WakeAsync()
    {
        _timer.Change(TimeSpan.Zero, Timeout.InfiniteTimeSpan);
        return Task.FromResult(_head?.Header.Status);
    }

    public Task ReceiveReminder(string reminderName, TickStatus status)
    {
        _hasReminder = true;
        return WakeAsync();
    }

    private async Task TickAsync(CancellationToken stopping)
    {
        try
        {
            if (_head?.Header.Status is RunStatus.Pending or RunStatus.Running)
            {
                await TurnAsync(async run =>
                {
                    await run.AdvanceAsync(_head.Clock.TimeS(time.GetUtcNow()), EventsPerCommit);
                    return null;
                });
            }
            else if (_head is not null)
            {
                await ScheduleAsync(null);
            }
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            LogTurnFailed(error, _key.Id);
            _timer.Change(RetryAfter, Timeout.InfiniteTimeSpan);
        }
    }

    /// <summary>Carries out a request at the present mission time. A run at full speed has none, and takes it where it stands.</summary>
    private async Task<RunAnswer?> AnswerAsync(Func<Run, ValueTask<string?>> request)
    {
        if (_head is null)
        {
            return null;
        }

        var refusal = await TurnAsync(async run =>
        {
            await run.AdvanceAsync(_head.Clock.Speed > 0 ? _head.Clock.TimeS(time.GetUtcNow()) : run.Header.NowS);
            return await request(run);
        });
        return new(Summary(_head), refusal);
    }

    /// <summary>Lets the engine decide, and commits what came of it. After any failure the next turn starts from the last commit.</summary>
    private async Task<string?> TurnAsync(Func<Run, ValueTask<string?>> decide)
    {
        var engine = _engine ?? await LoadEngineAsync();
        _engine = null;

        // Should this turn fail, the run must not be left asleep.
        _timer.Change(RetryAfter, Timeout.InfiniteTimeSpan);
        string? answer;
        try
        {
            await engine.StartIfPendingAsync();
            answer = await decide(engine.Run);
        }
        catch (Exception error) when (error is not (CrewUnavailableException or OperationCanceledException or ObjectDisposedException))
        {
            // The engine is deterministic, so trying again would only fail again.
            LogRunFailed(error, _key.Id);
            engine = await LoadEngineAsync();
            await engine.Run.FailAsync(answer = $"The run cannot go on: {error.Message}");
        }

        await CommitAsync(engine);
        _engine = engine;
        await ScheduleAsync(engine.Run.NextDueS);
        return answer;
    }

    private async Task CommitAsync(Engine engine)
    {
        var (head, header) = (_head!, engine.Run.Header);
        var wasHeld = head.Header.Status == RunStatus.Interrupted && header.Status != RunStatus.Interrupted;
        var clock = wasHeld ? head.Clock with { WallAnchor = time.GetUtcNow(), MissionAnchorS = header.NowS } : head.Clock;
        var (delta, events) = engine.Run.TakeChanges();
        var rows = await engine.Crew.SaveAsync(delta, clock);
        if (events.Count == 0 && rows.IsEmpty)
        {
            return;
        }

        await SaveAsync(await _archive.AppendAsync(head with { Header = header, Clock = clock, NextDueS = engine.Run.NextDueS }, events, rows), delta);
        await doorbell.RingAsync(this, this.GetPrimaryKeyString(), events);
    }

    private async Task SaveAsync(RunHead head, RunDelta? changes = null)
    {
        await stored.SaveAsync(this, new() { Head = head });
        _head = head;
        if (_picture is { IsCompletedSuccessfully: true })
        {
            (await _picture).Add(changes ?? RunDelta.Empty);
        }
        else
        {
            _picture = null;
        }
    }

    /// <summary>Sets the timer that keeps the run punctual, and the reminder that outlives a crash; with nothing due, takes both away.</summary>
    private async Task ScheduleAsync(double? dueS)
    {
        if (dueS is { } timeS)
        {
            var sleep = _head!.Clock.Until(timeS, time.GetUtcNow());
            _timer.Change(sleep > TimeSpan.Zero && sleep < ShortestSleep ? ShortestSleep : sleep, Timeout.InfiniteTimeSpan);
        }

        if (_hasReminder != dueS.HasValue)
        {
            await (dueS.HasValue ? this.RegisterOrUpdateReminder(ReminderName, ReminderPeriod, ReminderPeriod) : this.RemoveReminderAsync(ReminderName));
            _hasReminder = dueS.HasValue;
        }

        if (_head!.Header.Status.HasEnded())
        {
            _engine = null;
            await index.MarkEndedAsync(_key.Tenant, _key.Id);
        }
    }

    private async Task<Engine> LoadEngineAsync()
    {
        // Each engine needs an epoch of its own: an earlier one may have left chunks, and orders, that were never committed.
        if (!_ownsEpoch && !_head!.Header.Status.HasEnded())
        {
            await SaveAsync(_head with { Epoch = _head.Epoch + 1 });
        }

        _ownsEpoch = false;
        var (head, plan) = (_head!, await FindPlanAsync());
        var sky = new Sky(plan.Mission.Theatre);
        var crew = new GrainCrew(GrainFactory, gate, _key, head.Epoch, plan.Mission, sky, host.ApplicationStopping);
        var run = new Run(plan.Id, plan.Mission, sky, head.Order.Settings.OnInterrupt, crew);
        var rows = await _archive.RowsAsync(head);
        run.Load(head.Header, rows.Select(saved => saved.Delta));
        rows.ForEach(crew.Load);
        return new(run, crew, plan, head.Order.Settings);
    }

    private async Task<RunPicture> LoadPictureAsync(RunHead head)
    {
        var picture = new RunPicture((await FindPlanAsync()).Mission);
        (await _archive.RowsAsync(head)).ForEach(saved => picture.Add(saved.Delta));
        return picture;
    }

    private async Task<StoredPlan> FindPlanAsync() => await plans.FindAsync(_key.Tenant, _head!.Order.PlanId, CancellationToken.None)
        ?? throw new InvalidDataException($"The plan {_head.Order.PlanId} of deployment {_key.Id} is not in storage.");

    private RunView Summary(RunHead head)
    {
        var (header, settings) = (head.Header, head.Order.Settings);

        // Between commits the clock runs on, but not past what is due and has yet to be handled.
        var elapsedS = header.Status == RunStatus.Running && head.Clock.Speed > 0
            ? Math.Clamp(head.Clock.TimeS(time.GetUtcNow()), header.NowS, Math.Max(header.NowS, head.NextDueS ?? 0))
            : header.NowS;
        return new(
            _key.Id, head.Order.PlanId, settings.Mode, header.Status, header.Degraded, Math.Round(elapsedS, 6), Math.Round(header.PlannedEndS, 6),
            settings.SpeedMultiplier, head.CreatedAt.UtcDateTime, header.EventCount, null, null);
    }

    [LoggerMessage(LogLevel.Warning, "A turn of deployment {Id} was not committed; the run goes on from its last commit")]
    private partial void LogTurnFailed(Exception error, string id);

    [LoggerMessage(LogLevel.Error, "Deployment {Id} cannot go on")]
    private partial void LogRunFailed(Exception error, string id);

    private sealed record Engine(Run Run, GrainCrew Crew, StoredPlan Plan, RunSettings Settings)
    {
        public ValueTask StartIfPendingAsync() => Run.Header.Status == RunStatus.Pending ? Run.StartAsync(Plan.Schedule, Settings.Faults) : default;
    }
}
