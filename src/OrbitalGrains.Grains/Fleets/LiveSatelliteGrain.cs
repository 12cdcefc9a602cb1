using Microsoft.Extensions.Logging;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Storage;
using Orleans.Streams;
using Orleans.Streams.Core;

namespace OrbitalGrains.Grains.Fleets;

/// <param name="ReadSeq">The last letter that the satellite had read. Those that changed nothing are not worth a write.</param>
internal sealed record LiveSatelliteRecord(string? FleetId, long ClaimCount, long ReadSeq, LiveSatellite? Satellite)
{
    public LiveSatelliteRecord()
        : this(null, 0, 0, null)
    {
    }
}

/// <summary>
/// Every turn reads the mail first, so no decision depends on whether a ring arrived. Then it decides, saves and announces.
/// </summary>
[GrainType("live-satellite")]
[ImplicitStreamSubscription(EventDoorbell.MailStreams)]
internal sealed partial class LiveSatelliteGrain(
    [PersistentState("live-satellite")] IPersistentState<LiveSatelliteRecord> stored,
    PlanningGate gate,
    TimeProvider time,
    ILogger<LiveSatelliteGrain> logger) : Grain, ILiveSatelliteGrain, IRemindable, IStreamSubscriptionObserver
{
    private const string ReminderName = "deadline";
    private const double RetryAfterS = 1;

    // A timer that fires keeps the grain, and with it the count of the silence, from being collected.
    private const double LongestSleepS = 300;
    private const double LongestReminderS = 86_400;
    private static readonly TimeSpan ReminderPeriod = TimeSpan.FromSeconds(5);

    private Tenant _tenant = null!;
    private IGrainTimer _timer = null!;
    private LiveSatellite _satellite = null!;
    private long _readSeq;
    private int? _fleetPresentCount;
    private Pulse? _pulse;
    private DateTimeOffset _heard;
    private double? _passTimeoutS;
    private double? _remindedS;

    private bool IsPresent => _satellite.Status.Self.Presence == Presence.Present;

    /// <summary>Passes can only put a timeout off, so they are worked out when a continuous contact would have timed out.</summary>
    private double? TimeoutS => IsPresent ? _passTimeoutS ?? Heartbeats.TimeoutAtS(_heard.UnixS(), _satellite.Status.IntervalS) : null;

    private SatelliteSight Sight => new(
        _fleetPresentCount is null ? null : stored.State.FleetId, _satellite.Status, _pulse,
        LifecycleMachine.Wanted(_satellite.Lifecycle), _fleetPresentCount ?? 1);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        (_tenant, var parts) = Keys.Parse(this.GetPrimaryKeyString());
        (_satellite, _readSeq) = (stored.State.Satellite ?? LiveSatellite.Unheard(parts[0]), stored.State.ReadSeq);
        _timer = this.RegisterGrainTimer(
            TickAsync, new GrainTimerCreationOptions(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan) { KeepAlive = true });

        // Nobody could hear it while it was not active, so its silence counts from now.
        Hear();
        SetTimer();
        return Task.CompletedTask;
    }

    public Task OnSubscribed(IStreamSubscriptionHandleFactory handleFactory) =>
        handleFactory.Create<long>().ResumeAsync((_, _) => TickAsync());

    public Task<Claim> ClaimAsync() => Task.FromResult(new Claim(stored.State.FleetId, stored.State.ClaimCount, IsPresent));

    public async Task<Claim> JoinAsync(Invitation invitation)
    {
        if (invitation.ClaimCount == stored.State.ClaimCount)
        {
            var joined = _satellite.Join(invitation.Profile, invitation.Autonomy);
            await stored.SaveAsync(this, new(invitation.FleetId, invitation.ClaimCount + 1, 0, joined));
            (_satellite, _readSeq, _passTimeoutS) = (joined, 0, null);
            SetTimer();
        }

        return await ClaimAsync();
    }

    public Task<SatelliteSight> CatchUpAsync() => TurnAsync(satellite => satellite);

    public async Task<CommandAnswer> AnswerAsync(long seq)
    {
        var self = (_readSeq < seq ? await CatchUpAsync() : Sight).Status.Self;
        var refusal = _satellite.Refusals.FirstOrDefault(refusal => refusal.Seq == seq)?.Message;
        return CommandAnswer.Of(self, _readSeq < seq ? $"{self.Name} has left the fleet." : refusal);
    }

    public Task<SatelliteSight> RegisterAsync(string satelliteId, AgentRegistration agent) =>
        HearAsync(satellite => (stored.State.Satellite is null ? LiveSatellite.Unheard(satelliteId) : satellite).Register(agent));

    public async Task<SatelliteSight?> BeatAsync(Beat beat)
    {
        if (_satellite.Status.Agent?.Id != beat.AgentId || _satellite.Status.Self.Presence == Presence.Departed)
        {
            return null;
        }

        // After a restart, only a reading that still holds the satellite unwell stands in for a value that the beat lacks.
        var reading = beat.Reading.Over(_pulse?.Reading ?? (_satellite.Status.Ailment is null ? Reading.None : _satellite.Reading));
        _pulse = new(reading, time.GetUtcNow());
        return await HearAsync(satellite => satellite.Take(beat, reading));
    }

    public async Task<SatelliteSight?> DepartAsync(string agentId) =>
        _satellite.Status.Agent?.Id == agentId ? await TurnAsync(satellite => satellite.Depart()) : null;

    public Task ReceiveReminder(string reminderName, TickStatus status)
    {
        // Whatever deadline it was set for, the turn sets it anew or removes it.
        _remindedS = double.NaN;
        return TickAsync();
    }

    private void Hear() => (_heard, _passTimeoutS) = (time.GetUtcNow(), null);

    /// <summary>The agent waits for its answer, so the time that the turn takes is no silence.</summary>
    private async Task<SatelliteSight> HearAsync(Func<LiveSatellite, LiveSatellite> decide)
    {
        Hear();
        var sight = await TurnAsync(decide);
        Hear();
        SetTimer();
        return sight;
    }

    private async Task TickAsync()
    {
        var nowS = time.GetUtcNow().UnixS();
        try
        {
            if (TimeoutS <= nowS && _passTimeoutS is null && _satellite is { Passes: { } passes, Status.IntervalS: var intervalS })
            {
                var heard = _heard;
                _passTimeoutS = heard.UnixS() + await gate.ForHeartbeatAsync(_tenant, () => passes.TimeoutAfterS(heard, intervalS));
            }

            await TurnAsync(satellite => TimeoutS <= nowS ? satellite.Wake(nowS).TimeOut() : satellite.Wake(nowS));
        }
        catch (Exception error)
        {
            LogTurnFailed(error, this.GetPrimaryKeyString());
        }
    }

    private async Task<SatelliteSight> TurnAsync(Func<LiveSatellite, LiveSatellite> decide)
    {
        // Should this turn fail, the satellite must not be left asleep.
        _timer.Change(TimeSpan.FromSeconds(RetryAfterS), Timeout.InfiniteTimeSpan);
        await ExchangeAsync();
        await KeepAsync(decide(_satellite), _readSeq);
        if (_satellite.Outbox.Count > 0)
        {
            await ExchangeAsync();
        }

        await SetReminderAsync();
        SetTimer();
        return Sight;
    }

    /// <summary>Sends its news and reads its mail, until the fleet has acknowledged the one and has no more of the other.</summary>
    private async Task ExchangeAsync()
    {
        while (true)
        {
            var dispatch = new Dispatch(_satellite.Status.Self.Id, _readSeq, _satellite.Outbox, _pulse);
            var delivery = stored.State.FleetId is { } id ? await GrainFactory.Fleet(_tenant, id).ExchangeAsync(dispatch) : null;
            _fleetPresentCount = delivery?.PresentCount;

            // A bulletin is complete, so the last is all that a fleet needs that has claimed the satellite and is not defined yet.
            _satellite = _satellite with { Outbox = delivery is null ? [.. _satellite.Outbox.TakeLast(1)] : [] };
            if (delivery is not { Mail: [.., var last] mail })
            {
                return;
            }

            var nowS = time.GetUtcNow().UnixS();
            await KeepAsync(mail.Aggregate(_satellite, (satellite, letter) => satellite.Read(letter, nowS)), last.Seq);
        }
    }

    private async Task KeepAsync(LiveSatellite next, long readSeq)
    {
        if (!ReferenceEquals(next, _satellite))
        {
            await stored.SaveAsync(this, stored.State with { ReadSeq = readSeq, Satellite = next });
        }

        _passTimeoutS = ReferenceEquals(next.Passes, _satellite.Passes) ? _passTimeoutS : null;
        (_satellite, _readSeq) = (next, readSeq);
    }

    private void SetTimer() => _timer.Change(
        new[] { TimeoutS, _satellite.Lifecycle.DeadlineS }.Min() is { } dueS ? Until(dueS, LongestSleepS) : Timeout.InfiniteTimeSpan,
        Timeout.InfiniteTimeSpan);

    private async Task SetReminderAsync()
    {
        var deadlineS = _satellite.Lifecycle.DeadlineS;
        if (deadlineS != _remindedS)
        {
            await (deadlineS is { } dueS
                ? this.RegisterOrUpdateReminder(ReminderName, Until(dueS + RetryAfterS, LongestReminderS), ReminderPeriod)
                : this.RemoveReminderAsync(ReminderName));
            _remindedS = deadlineS;
        }
    }

    private TimeSpan Until(double dueS, double longestS) =>
        TimeSpan.FromMilliseconds(Math.Ceiling(1000 * Math.Clamp(dueS - time.GetUtcNow().UnixS(), 0.001, longestS)));

    [LoggerMessage(LogLevel.Warning, "A turn of the live satellite {Key} failed; it goes on from what it last saved")]
    private partial void LogTurnFailed(Exception error, string key);
}
