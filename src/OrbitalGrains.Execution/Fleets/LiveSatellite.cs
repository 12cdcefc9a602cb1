using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Fleets;

internal sealed record Refusal(long Seq, string Message);

/// <summary>
/// A live satellite, as pure functions of Unix time. Where nothing worth saving has changed, each returns this very object.
/// </summary>
internal sealed record LiveSatellite(LifecycleState Lifecycle, MemberStatus Status)
{
    private const int RefusalsKept = 8;

    public PassGeometry? Passes { get; init; }

    /// <summary>The reading that last crossed a threshold.</summary>
    public Reading Reading { get; init; } = Reading.None;

    /// <summary>The state in the last beat of an agent that carries transitions out.</summary>
    public Phase? Reported { get; init; }

    public long BulletinCount { get; init; }

    /// <summary>The bulletins that the fleet may not have yet.</summary>
    public IReadOnlyList<Bulletin> Outbox { get; init; } = [];

    /// <summary>The latest commands that it refused.</summary>
    public IReadOnlyList<Refusal> Refusals { get; init; } = [];

    public static LiveSatellite Unheard(string id) => Unheard(id, id, Autonomy.Default);

    /// <summary>It starts afresh in a fleet. An agent that is there already stays.</summary>
    public LiveSatellite Join(MemberProfile profile, Autonomy autonomy)
    {
        var joined = Unheard(profile.Id, profile.Name, autonomy) with { Passes = profile.Passes, BulletinCount = BulletinCount };
        return Status is { Self.Presence: Presence.Present, Agent: { } agent }
            ? (joined with { Reading = Reading, Status = joined.Status with { Ailment = Status.Ailment } }).Register(agent)
            : joined;
    }

    /// <summary>After a departure it starts again in NEW. An agent that merely restarted finds the state that it left.</summary>
    public LiveSatellite Register(AgentRegistration agent)
    {
        var lifecycle = Lifecycle with { AgentActs = agent.Transitions };
        if (lifecycle.Self.Presence == Presence.Departed)
        {
            lifecycle = LifecycleMachine.Report(lifecycle, Phase.New, "registered again").State;
        }

        // Until its first beat says otherwise, a new agent has the longest interval.
        return (this with { Reported = null }).Follow(
            LifecycleMachine.SetPresence(lifecycle, Presence.Present),
            Status with { Agent = agent, IntervalS = Heartbeats.LongestIntervalS });
    }

    /// <param name="reading">The beat's reading, with older values for those that it lacks.</param>
    public LiveSatellite Take(Beat beat, Reading reading)
    {
        var next = reading.Ailment == Status.Ailment ? this : this with { Reading = reading };
        if (Lifecycle.Self.Presence == Presence.Silent)
        {
            next = next.Follow(LifecycleMachine.SetPresence(Lifecycle, Presence.Present));
        }

        next = next.Announce(next.Status with { Ailment = reading.Ailment, IntervalS = beat.IntervalS });
        return beat.State is { } state ? next.Take(state) : next;
    }

    public LiveSatellite Depart() => Leave(Presence.Departed);

    public LiveSatellite TimeOut() => Leave(Presence.Silent);

    public LiveSatellite Wake(double nowS) => Lifecycle.DeadlineS <= nowS ? Follow(LifecycleMachine.Wake(Lifecycle, nowS)) : this;

    /// <summary>A wait that ran out before the letter was logged ends first, however late the letter is read.</summary>
    public LiveSatellite Read(Letter letter, double nowS)
    {
        var awake = Wake(letter.AtS);
        return letter switch
        {
            { Order: { } order } => awake.Obey(order, letter.Seq, nowS),
            { News: { } news } => awake.Hear(news, letter.Interrupts),
            { Profile: { } profile } =>
                (awake with { Passes = profile.Passes }).Follow(LifecycleMachine.Rename(awake.Lifecycle, profile.Name)),
            _ => awake,
        };
    }

    private static LiveSatellite Unheard(string id, string name, Autonomy autonomy) =>
        new(LifecycleState.New(id, name, autonomy, Presence.Absent), MemberStatus.Unheard(id, name, autonomy));

    private LiveSatellite Leave(Presence presence) =>
        Lifecycle.Self.Presence == presence ? this : Follow(LifecycleMachine.SetPresence(Lifecycle, presence));

    private LiveSatellite Take(Phase state)
    {
        var phase = Lifecycle.Self.Phase;
        var isNews = Lifecycle.AgentActs && state != Reported;
        var next = isNews ? this with { Reported = state } : this;

        // In a transition, an agent that repeats itself has not heard of it yet. One that says SAFE is still obeying an interrupt.
        if (Lifecycle.AgentActs && !phase.IsSteady() && (!isNews || (phase, state) is (Phase.Initializing, Phase.Safe)))
        {
            return next;
        }

        return state is Phase.Error or Phase.Safe && phase != state && phase != Phase.Error
            ? next.Follow(LifecycleMachine.Report(Lifecycle, state, "reported by its agent"))
            : isNews ? next.Follow(LifecycleMachine.Arrive(Lifecycle, state)) : next;
    }

    private LiveSatellite Obey(Order order, long seq, double nowS)
    {
        var peers = order.Peers.Select(peer => peer.IsAddressed ? LifecycleMachine.Expect(peer.News, order.Command) : peer.News);
        var outcome = LifecycleMachine.Command(Lifecycle with { Peers = [.. peers] }, order.Command, nowS, order.Config);
        return outcome.Refusal is { } refusal
            ? this with { Refusals = [.. Refusals.TakeLast(RefusalsKept - 1), new(seq, refusal)] }
            : Follow(outcome);
    }

    // Every order brings the peers' states with it, so in a steady state only an interrupt is worth remembering.
    private LiveSatellite Hear(Announcement news, bool interrupts)
    {
        var outcome = LifecycleMachine.Hear(Lifecycle, news, interrupts);
        var isIdle = Lifecycle.Self.Phase.IsSteady() && outcome.Changes.Count == 0;
        return isIdle && outcome.State.PendingInterrupt == Lifecycle.PendingInterrupt ? this : Follow(outcome);
    }

    private LiveSatellite Follow(LifecycleOutcome outcome, MemberStatus? status = null)
    {
        status ??= Status;
        var next = this with { Lifecycle = outcome.State.Self.Phase.IsSteady() ? outcome.State with { Peers = [] } : outcome.State };
        return outcome.Changes
            .Aggregate(next, (satellite, change) => satellite.Announce(status with { Self = change.After }, change.Reason))
            .Announce(status with { Self = outcome.State.Self });
    }

    private LiveSatellite Announce(MemberStatus status, string? reason = null) => status == Status ? this : this with
    {
        Status = status,
        BulletinCount = BulletinCount + 1,
        Outbox = [.. Outbox, new(BulletinCount + 1, status, reason, Reading)],
    };
}
