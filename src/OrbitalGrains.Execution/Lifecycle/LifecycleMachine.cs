using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Lifecycle;

/// <summary>
/// A satellite's lifecycle, as pure functions. It decides from its own state and from what its peers announce, and nothing else.
/// </summary>
internal static class LifecycleMachine
{
    private static readonly Route[] Routes =
    [
        new(LifecycleCommand.Initialize, [Phase.New, Phase.Init, Phase.Safe, Phase.Error], Phase.Initializing, Phase.Init,
            Transition.Initializing),
        new(LifecycleCommand.Launch, [Phase.Init], Phase.Launching, Phase.Orbit, Transition.Launching),
        new(LifecycleCommand.Land, [Phase.Orbit], Phase.Landing, Phase.Init, Transition.Landing),
        new(LifecycleCommand.Start, [Phase.Orbit], Phase.Starting, Phase.Run, Transition.Starting),
        new(LifecycleCommand.Stop, [Phase.Run], Phase.Stopping, Phase.Orbit, Transition.Stopping),
        new(LifecycleCommand.Reconfigure, [Phase.Orbit], Phase.Reconfiguring, Phase.Orbit, null),
    ];

    /// <param name="config">A new role and conditions, which only <c>initialize</c> takes up.</param>
    public static LifecycleOutcome Command(LifecycleState state, LifecycleCommand command, double nowS, Autonomy? config = null)
    {
        var (route, self) = (Array.Find(Routes, route => route.Command == command)!, state.Self);
        if (self.Presence != Presence.Present)
        {
            return new(state, [], $"{self.Name} cannot {Json.Word(command)}: it is {Json.Word(self.Presence)}.");
        }

        if (!route.From.Contains(self.Phase))
        {
            var allowed = string.Join(" or ", route.From.Select(Phases.Word));
            return new(state, [], $"{self.Name} cannot {Json.Word(command)} in {self.Phase.Word()}: that needs {allowed}.");
        }

        var autonomy = command == LifecycleCommand.Initialize ? config ?? state.Autonomy : state.Autonomy;
        var entering = new LifecycleOutcome(state with { Autonomy = autonomy }, []);
        var entered = entering.Become(self with { Phase = route.Through, Role = autonomy.Role, IsInterrupted = false });
        return Proceed(entered with { State = entered.State with { DeadlineS = nowS + autonomy.ConditionTimeoutS } });
    }

    /// <summary>A peer as it is once it has the same command too. Going by this, it makes no difference who gets a command first.</summary>
    public static Announcement Expect(Announcement peer, LifecycleCommand command) =>
        Command(new(peer, Autonomy.Default with { Role = peer.Role }, [], null), command, 0).Changes is [var entering, ..]
            ? entering.After with { Version = peer.Version }
            : peer;

    /// <param name="mayInterrupt">False for news whose trouble was announced before.</param>
    public static LifecycleOutcome Hear(LifecycleState state, Announcement news, bool mayInterrupt = true)
    {
        var interrupts = mayInterrupt && news.Interrupts();
        var isOfInterest = interrupts || state.Autonomy.Conditions.Any(condition => news.AnswersTo(condition.Peer));
        if (!isOfInterest || news.Id == state.Self.Id || state.Peers.Any(peer => peer.Id == news.Id && peer.Version >= news.Version))
        {
            return new(state, []);
        }

        state = state with { Peers = [.. state.Peers.Where(peer => peer.Id != news.Id), news] };
        if (interrupts && IsAloft(state.Self.Phase) && state.PendingInterrupt is null)
        {
            state = state with { PendingInterrupt = $"{news.Name} ({news.Role.Word()}): {news.Trouble!.Value.Reason()}" };
        }

        return Proceed(new(state, []));
    }

    /// <summary>The state that the satellite should be in, or make for. Null while it waits for peers.</summary>
    public static Phase? Wanted(LifecycleState state) =>
        state.Self.Phase.IsSteady() ? state.Self.Phase : state.IsCleared ? RouteThrough(state.Self.Phase)!.To : null;

    /// <summary>The agent has reached a state. That completes the transition, if it is the one that is wanted.</summary>
    public static LifecycleOutcome Arrive(LifecycleState state, Phase phase) => state.IsCleared && Wanted(state) == phase
        ? Proceed(new LifecycleOutcome(state, []).Become(state.Self with { Phase = phase }))
        : new(state, []);

    public static LifecycleOutcome Rename(LifecycleState state, string name) =>
        new LifecycleOutcome(state, []).Become(state.Self with { Name = name });

    /// <summary>Ends a wait whose deadline has passed.</summary>
    public static LifecycleOutcome Wake(LifecycleState state, double nowS) => state.DeadlineS <= nowS
        ? Report(state, Phase.Error, $"waited {state.Autonomy.ConditionTimeoutS:0.###} s in {state.Self.Phase.Word()} for "
            + string.Join(", ", Awaited(state).Select(awaited => awaited.Name)))
        : new(state, []);

    /// <summary>The satellite goes to ERROR or SAFE for trouble of its own.</summary>
    public static LifecycleOutcome Report(LifecycleState state, Phase phase, string reason) =>
        new LifecycleOutcome(state, []).Become(state.Self with { Phase = phase, IsInterrupted = false }, reason);

    /// <summary>The satellite arrives, times out or departs.</summary>
    public static LifecycleOutcome SetPresence(LifecycleState state, Presence presence) =>
        Proceed(new LifecycleOutcome(state, []).Become(state.Self with { Presence = presence }));

    private static LifecycleOutcome Proceed(LifecycleOutcome outcome)
    {
        outcome = Complete(outcome);
        if (outcome.State is not { PendingInterrupt: { } reason, Self: { Phase: Phase.Orbit or Phase.Run, Presence: Presence.Present } })
        {
            return outcome;
        }

        var interrupting = outcome.Become(outcome.State.Self with { Phase = Phase.Interrupting, IsInterrupted = true }, reason);
        return interrupting.Become(interrupting.State.Self with { Phase = Phase.Safe }, reason);
    }

    /// <summary>Completes the transition under way if its conditions hold, and fails it if they never can.</summary>
    private static LifecycleOutcome Complete(LifecycleOutcome outcome)
    {
        var (state, self) = (outcome.State, outcome.State.Self);
        if (RouteThrough(self.Phase) is not { } route)
        {
            return outcome;
        }

        var finished = state.Peers.Where(peer => route.Waits is { } transition && HasFinished(peer.Phase, transition));
        outcome = outcome with { State = state with { Finished = [.. state.Finished.Union(finished.Select(peer => peer.Id))] } };
        if (self.Presence != Presence.Present)
        {
            return outcome;
        }

        var awaited = state.IsCleared ? [] : Awaited(outcome.State).ToList();
        if (awaited.Find(peer => peer.News?.IsGone ?? true) is (not null, _) gone)
        {
            var how = gone.News is { Presence: Presence.Present } ? "in ERROR" : Json.Word(gone.News?.Presence ?? Presence.Absent);
            return outcome.Become(self with { Phase = Phase.Error }, $"{self.Phase.Word()} waits for {gone.Name}, which is {how}");
        }

        return awaited.Count > 0 ? outcome
            : state.AgentActs ? outcome with { State = outcome.State with { IsCleared = true, DeadlineS = null } }
            : outcome.Become(self with { Phase = route.To });
    }

    /// <summary>The peers that have yet to finish the transition under way.</summary>
    private static IEnumerable<(string Name, Announcement? News)> Awaited(LifecycleState state) => state.Autonomy.Conditions
        .Where(condition => condition.Transition == RouteThrough(state.Self.Phase)?.Waits)
        .Select(condition => (condition, News: state.Peers.FirstOrDefault(peer => peer.AnswersTo(condition.Peer))))
        .Where(peer => peer.News is not { IsGone: false } news || !state.Finished.Contains(news.Id))
        .Select(peer => (peer.condition.Peer, peer.News));

    // A peer that has gone further the same way has finished the transition too.
    private static bool HasFinished(Phase peer, Transition transition) => transition switch
    {
        Transition.Initializing => peer is Phase.Init or Phase.Launching or Phase.Landing || HasFinished(peer, Transition.Launching),
        Transition.Launching => peer is Phase.Orbit or Phase.Reconfiguring or Phase.Starting or Phase.Run or Phase.Stopping,
        Transition.Starting => peer is Phase.Run,
        Transition.Stopping => peer is Phase.Orbit or Phase.Reconfiguring or Phase.Landing || HasFinished(peer, Transition.Landing),
        _ => peer is Phase.Init or Phase.Initializing,
    };

    private static bool IsAloft(Phase phase) =>
        phase is Phase.Orbit or Phase.Run or Phase.Starting or Phase.Stopping or Phase.Reconfiguring;

    private static Route? RouteThrough(Phase phase) => Array.Find(Routes, route => route.Through == phase);

    private static LifecycleOutcome Become(this LifecycleOutcome outcome, Announcement self, string? reason = null)
    {
        var before = outcome.State.Self;
        if (self == before)
        {
            return outcome;
        }

        var after = self with { Version = before.Version + 1 };
        var state = outcome.State with { Self = after, PendingInterrupt = IsAloft(after.Phase) ? outcome.State.PendingInterrupt : null };
        state = after.Phase.IsSteady() ? state with { DeadlineS = null, Finished = [], IsCleared = false } : state;
        return new(state, [.. outcome.Changes, new(before, after, reason)]);
    }

    private sealed record Route(LifecycleCommand Command, Phase[] From, Phase Through, Phase To, Transition? Waits);
}
