using System.Diagnostics;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Live;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Grains.Telemetry;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Grains.Runs;

/// <summary>
/// Drives one run: load, decide, save, then announce. Readers see only what has been committed, and never wait for a turn.
/// </summary>
[GrainType("plan")]
internal sealed class PlanGrain(
    [PersistentState("run")] IPersistentState<RunRecord> stored,
    IDocumentStore documents,
    PlanStore plans,
    RunServices services,
    DeploymentIndex index,
    EventDoorbell doorbell,
    ILogger<PlanGrain> logger) : Grain, IPlanGrain, IRemindable
{
    private const int EventsPerCommit = 1024;
    private const string ReminderName = "run";
    private static readonly TimeSpan ReminderPeriod = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LookAtMembersEvery = TimeSpan.FromMilliseconds(250);

    // Events that fall due in quick succession share a commit.
    private static readonly TimeSpan ShortestSleep = TimeSpan.FromMilliseconds(25);

    private RunKey _key;
    private RunArchive _archive = null!;
    private RunReader _reader = null!;
    private RunTelemetry _telemetry = null!;
    private IGrainTimer _timer = null!;
    private RunEngine? _engine;
    private bool _ownsEpoch;
    private bool? _hasReminder;
    private bool _wasErased;

    /// <summary>The last commit.</summary>
    private RunHead? Head => _reader.Head;

    private bool IsAwake => Head?.Header.Status is RunStatus.Pending or RunStatus.Running;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        var (tenant, parts) = Keys.Parse(this.GetPrimaryKeyString());
        _key = new(tenant, parts[0]);
        _archive = new(documents, _key);
        _reader = new(_key, stored.State.Head, _archive, plans, services.Time);
        _telemetry = new(_key, logger);
        var dueIn = IsAwake ? TimeSpan.Zero : Timeout.InfiniteTimeSpan;
        _timer = this.RegisterGrainTimer(TickAsync, new GrainTimerCreationOptions(dueIn, Timeout.InfiniteTimeSpan) { KeepAlive = true });
        return Task.CompletedTask;
    }

    public async Task<RunAnswer> DeployAsync(DeploymentOrder order)
    {
        if (Head is null)
        {
            var now = services.Time.GetUtcNow();
            var head = new RunHead(order, now, new(now, 0, order.Settings.SpeedMultiplier)) { TraceParent = Tracing.TraceParent };
            if (_wasErased)
            {
                // A waker read the order just before the run ended.
                return new(_reader.Summary(head), $"Deployment {_key.Id} has been deleted.") { IsTurnedAway = true };
            }

            var plan = await _reader.PlanAsync(head);
            head = head with { JobName = plan.Mission.Job.Name };
            if (order.Settings.Mode == RunMode.Live)
            {
                var wanted = RunEngine.FirstBookings(_key.Id, plan, now);
                if (await GrainFactory.Bookings(_key.Tenant).ReserveAsync(wanted, yields: true) is { } clash)
                {
                    return new(_reader.Summary(head), clash) { IsTurnedAway = true };
                }

                head = head with { Start = LiveTimes.RestartOf(plan.Mission, now) };
            }

            await SaveAsync(head);
            _ownsEpoch = true;
            _telemetry.Deployed(head);
            await ScheduleAsync(dueS: 0);
        }

        return new(_reader.Summary(Head!), Head!.Order.IsSameAs(order) ? null : $"Deployment {_key.Id} already runs another order.");
    }

    public Task<RunView?> ViewAsync(bool withDetail) => _reader.ViewAsync(withDetail);

    public async Task<EventPage?> EventsAsync(long offset, int limit) =>
        Head is null ? null : await _archive.EventsAsync(Head, offset, limit);

    public Task<RunCourse?> CourseAsync() => _reader.CourseAsync();

    public Task<Workload?> WorkloadAsync(string satelliteId) => _reader.WorkloadAsync(satelliteId);

    public async Task<BundleRef[]?> ResultsAsync() => (await _reader.ForAgentsAsync())?.Results().ToArray();

    public async Task<string?> RefuseBundleAsync(string satelliteId, BundleRef bundle, bool isStoring) =>
        Head is not { Order.Settings.Mode: RunMode.Live } || await _reader.ForAgentsAsync() is not { } run
        ? $"There is no live deployment {_key.Id}."
        : isStoring ? run.RefuseStore(satelliteId, bundle)
        : run.RefuseFetch(satelliteId, bundle);

    public async Task<ReportAnswer?> ReportAsync(AgentReport report) => Head switch
    {
        null => null,
        { Order.Settings.Mode: not RunMode.Live } =>
            new(ReportVerdict.Refused, 0, $"Deployment {_key.Id} is simulated, and takes no reports."),
        _ => await RequestAsync("report", engine => engine.ReportAsync(report), failure => new(ReportVerdict.Refused, 0, failure)),
    };

    public Task<RunAnswer?> InjectAsync(Fault fault) => AnswerAsync("inject", async engine =>
    {
        var refusal = engine.Run.Inject(fault);
        await engine.Run.AdvanceAsync(engine.Run.Header.NowS);
        return refusal;
    });

    public Task<RunAnswer?> ResumeAsync() => AnswerAsync("resume", engine => engine.ResumeAsync());

    public Task<RunAnswer?> CancelAsync() => AnswerAsync("cancel", engine => engine.Run.CancelAsync());

    public Task<RunStatus?> WakeAsync()
    {
        _timer.Change(TimeSpan.Zero, Timeout.InfiniteTimeSpan);
        return Task.FromResult(Head?.Header.Status);
    }

    public Task<DateTimeOffset?> EndedAtAsync() => Task.FromResult(Head?.EndedAt);

    public async Task EraseAsync()
    {
        if (Head?.Header.Status.HasEnded() == true)
        {
            await ScheduleAsync(null);
            await stored.ClearAsync(this);
            (_reader, _wasErased) = (new(_key, null, _archive, plans, services.Time), true);
        }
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
            if (IsAwake)
            {
                // A look at a live run's members, or a reminder that finds nothing due, is left out of the trace.
                using var span = IsDue(Head!) ? _telemetry.Start(Head!, "turn") : null;
                await TurnAsync<object?>(
                    async engine =>
                    {
                        await engine.CatchUpAsync(isHurried: false, EventsPerCommit);
                        return null;
                    },
                    _ => null);
            }
            else if (Head is not null)
            {
                await ScheduleAsync(null);
            }
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            _telemetry.TurnLost(error);
            _timer.Change(RetryAfter, Timeout.InfiniteTimeSpan);
        }
    }

    private bool IsDue(RunHead head) => head.Header.Status == RunStatus.Pending
        ? head.Order.Settings.Mode != RunMode.Live
        : head.NextDueS <= head.Clock.TimeS(services.Time.GetUtcNow() + ShortestSleep);

    private async Task<RunAnswer?> AnswerAsync(string name, Func<RunEngine, ValueTask<string?>> request) =>
        Head is null ? null
        : await RequestAsync(name, request, failure => failure) is var refusal ? new(_reader.Summary(Head), refusal) : null;

    /// <summary>Carries out a request at the present mission time.</summary>
    private async Task<T> RequestAsync<T>(string name, Func<RunEngine, ValueTask<T>> request, Func<string, T> onFailure)
    {
        using var span = _telemetry.Start(Head!, name);
        return await TurnAsync(
            async engine =>
            {
                await engine.CatchUpAsync(isHurried: true);
                return await request(engine);
            },
            onFailure);
    }

    /// <summary>Lets the engine decide, and commits what came of it. After any failure the next turn starts from the last commit.</summary>
    private async Task<T> TurnAsync<T>(Func<RunEngine, ValueTask<T>> decide, Func<string, T> onFailure)
    {
        // Should this turn fail, the run must not be left asleep.
        _timer.Change(RetryAfter, Timeout.InfiniteTimeSpan);
        var engine = _engine ?? await LoadEngineAsync();
        _engine = null;
        T answer;
        try
        {
            answer = await decide(engine);
        }
        catch (Exception error) when (error is not (CrewUnavailableException or OperationCanceledException or ObjectDisposedException))
        {
            // The engine is deterministic, so trying again would only fail again.
            _telemetry.Broke(error);
            var failure = $"The run cannot go on: {error.Message}";
            engine = await LoadEngineAsync();
            await engine.Run.FailAsync(failure);
            answer = onFailure(failure);
        }

        await CommitAsync(engine);
        _engine = engine;
        await engine.RebookAsync();
        await ScheduleAsync(engine.Run.NextDueS);
        return answer;
    }

    private async Task CommitAsync(RunEngine engine)
    {
        var (delta, events) = engine.Run.TakeChanges();
        var began = Stopwatch.GetTimestamp();
        using var span = events.Count > 0 ? _telemetry.Start(Head!, "commit") : null;
        var rows = await CrewUnavailableException.GuardAsync(() => engine.Crew.SaveAsync(delta, engine.Clock));
        if (events.Count > 0 || !rows.IsEmpty)
        {
            var head = Head! with { Header = engine.Run.Header, Clock = engine.Clock, NextDueS = engine.Run.NextDueS };
            head = head.Header.Status.HasEnded() ? head with { EndedAt = head.EndedAt ?? services.Time.GetUtcNow() } : head;
            await SaveAsync(await _archive.AppendAsync(head, events, rows), delta);
            _telemetry.Committed(head, events, Stopwatch.GetElapsedTime(began));
            await doorbell.RingAsync(this, this.GetPrimaryKeyString(), events);
        }
    }

    private async Task SaveAsync(RunHead head, RunDelta? changes = null)
    {
        await stored.SaveAsync(this, new() { Head = head });
        _reader.Show(head, changes ?? RunDelta.Empty);
    }

    /// <summary>
    /// Sets the timer that keeps the run punctual, and the reminder that outlives a crash; with nothing due, takes both away.
    /// </summary>
    private async Task ScheduleAsync(double? dueS)
    {
        var (head, isLive) = (Head!, Head!.Order.Settings.Mode == RunMode.Live);
        if (IsAwake)
        {
            var sleep = dueS is { } timeS ? head.Clock.Until(timeS, services.Time.GetUtcNow()) : LookAtMembersEvery;
            sleep = isLive && sleep > LookAtMembersEvery ? LookAtMembersEvery : sleep;
            _timer.Change(sleep > TimeSpan.Zero && sleep < ShortestSleep ? ShortestSleep : sleep, Timeout.InfiniteTimeSpan);
        }

        // The bookings go before the reminder, which is what brings the run back here if freeing them fails.
        if (head.Header.Status.HasEnded())
        {
            await (isLive ? GrainFactory.Bookings(_key.Tenant).ReleaseAsync(_key.Id) : Task.CompletedTask);
            await index.MarkEndedAsync(_key.Tenant, _key.Id);
            _engine = null;
        }

        if (_hasReminder != IsAwake)
        {
            await (IsAwake ? this.RegisterOrUpdateReminder(ReminderName, ReminderPeriod, ReminderPeriod)
                : this.RemoveReminderAsync(ReminderName));
            _hasReminder = IsAwake;
        }
    }

    private async Task<RunEngine> LoadEngineAsync()
    {
        // Each engine needs an epoch of its own: an earlier one may have left chunks, and orders, that were never committed.
        if (!_ownsEpoch && !Head!.Header.Status.HasEnded())
        {
            await SaveAsync(Head with { Epoch = Head.Epoch + 1 });
        }

        _ownsEpoch = false;
        return new(_key, Head!, await _reader.PlanAsync(Head!), await _archive.RowsAsync(Head!), services);
    }
}
