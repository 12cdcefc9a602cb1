using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Tests.Lifecycle;

public sealed class LifecycleMachineTests
{
    private static readonly Dictionary<LifecycleCommand, (string From, string Through, string To)> Table = new()
    {
        [LifecycleCommand.Initialize] = ("NEW INIT SAFE ERROR", "initializing", "INIT"),
        [LifecycleCommand.Launch] = ("INIT", "launching", "ORBIT"),
        [LifecycleCommand.Land] = ("ORBIT", "landing", "INIT"),
        [LifecycleCommand.Start] = ("ORBIT", "starting", "RUN"),
        [LifecycleCommand.Stop] = ("RUN", "stopping", "ORBIT"),
        [LifecycleCommand.Reconfigure] = ("ORBIT", "reconfiguring", "ORBIT"),
    };

    [Fact]
    public void Every_command_in_every_state_is_carried_out_or_refused_by_name() => Assert.All(
        Enum.GetValues<LifecycleCommand>().SelectMany(_ => Enum.GetValues<Phase>(), (command, phase) => (command, phase)),
        pair =>
        {
            var (from, through, to) = Table[pair.command];
            var outcome = LifecycleMachine.Command(In(pair.phase), pair.command, 0);
            var isAllowed = from.Split(' ').Contains(pair.phase.Word());

            Assert.Equal(isAllowed ? [through, to] : [], outcome.Changes.Select(change => change.After.Phase.Word()));
            Assert.Equal(
                isAllowed ? null : $"Me cannot {pair.command.ToString().ToLowerInvariant()} in {pair.phase.Word()}",
                outcome.Refusal?.Split(':')[0]);
        });

    [Theory]
    [InlineData(Role.Essential, "interrupt interrupt interrupt interrupt", true)]
    [InlineData(Role.Dynamic, "interrupt interrupt interrupt note", true)]
    [InlineData(Role.Transient, "warning warning warning note", true)]
    [InlineData(Role.None, "warning warning warning note", false)]
    internal void A_role_says_what_its_ERROR_SAFE_timeout_and_departure_do_to_others(Role role, string reactions, bool degrades)
    {
        var well = Peer(Phase.Run) with { Role = role };
        Announcement[] troubles =
        [
            well with { Phase = Phase.Error }, well with { Phase = Phase.Safe },
            well with { Presence = Presence.Silent }, well with { Presence = Presence.Departed },
        ];

        Assert.Equal(degrades, role.Degrades());
        foreach (var (news, reaction) in troubles.Zip(reactions.Split(' ')))
        {
            var events = LifecycleEvents.Of(new(well, news, null)).Select(told => told.Type).ToList();
            Assert.Equal(reaction == "warning", events.Contains("satellite.warning"));
            Assert.Equal(news.Presence == Presence.Silent, events.Contains("satellite.lost"));
            Assert.Equal(news.Presence == Presence.Departed, events.Contains("satellite.departed"));
            Assert.All(Enum.GetValues<Phase>().Where(Phases.IsSteady), phase => Assert.Equal(
                reaction == "interrupt" && phase is Phase.Orbit or Phase.Run,
                LifecycleMachine.Hear(In(phase), news).State.Self is { Phase: Phase.Safe, IsInterrupted: true, Trouble: null }));
        }
    }

    [Theory]
    [InlineData(Transition.Initializing, "Initialize", "New", "Init")]
    [InlineData(Transition.Launching, "Launch", "Init", "Orbit")]
    [InlineData(Transition.Landing, "Land", "Orbit", "Init")]
    [InlineData(Transition.Starting, "Start", "Orbit", "Run")]
    [InlineData(Transition.Stopping, "Stop", "Run", "Orbit")]
    internal void Each_transition_waits_until_its_peer_has_finished_it(Transition transition, string command, string from, string to)
    {
        var (start, end) = (Enum.Parse<Phase>(from), Enum.Parse<Phase>(to));
        var waiting = LifecycleMachine.Command(In(start, transition, Peer(start)), Enum.Parse<LifecycleCommand>(command), 0).State;
        var still = LifecycleMachine.Hear(waiting, Peer(waiting.Self.Phase, version: 2)).State;
        var done = LifecycleMachine.Hear(still, Peer(end, version: 3)).State;

        Assert.Equal((transition.ToString(), 30.0), (still.Self.Phase.ToString(), still.DeadlineS));
        Assert.Equal((end, null), (done.Self.Phase, done.DeadlineS));
    }

    [Theory]
    [InlineData("Present", "Error", "in ERROR")]
    [InlineData("Absent", "Orbit", "absent")]
    [InlineData("Silent", "Orbit", "silent")]
    [InlineData("Departed", "Run", "departed")]
    public void A_wait_ends_in_ERROR_when_the_peer_is_gone_or_goes(string presence, string phase, string how)
    {
        var gone = Peer(Enum.Parse<Phase>(phase), version: 2) with { Presence = Enum.Parse<Presence>(presence) };

        Assert.All([Start(gone), LifecycleMachine.Hear(Start(Peer(Phase.Orbit)).State, gone)], outcome => Assert.Equal(
            (Phase.Error, $"starting waits for PEER, which is {how}"), (outcome.State.Self.Phase, outcome.Changes[^1].Reason)));
    }

    [Fact]
    public void A_wait_for_a_peer_that_was_never_heard_of_ends_at_once()
    {
        var alone = In(Phase.Orbit, Transition.Starting, Peer(Phase.Orbit)) with { Peers = [] };

        Assert.Equal(Phase.Error, LifecycleMachine.Command(alone, LifecycleCommand.Start, 0).State.Self.Phase);
    }

    [Fact]
    public void A_wait_ends_in_ERROR_at_its_deadline_and_no_sooner()
    {
        var waiting = Start(Peer(Phase.Orbit)).State;

        Assert.Empty(LifecycleMachine.Wake(waiting, 29.999).Changes);
        Assert.Equal("waited 30 s in starting for PEER", Assert.Single(LifecycleMachine.Wake(waiting, 30).Changes).Reason);
    }

    [Fact]
    public void A_peer_that_finished_and_moved_on_still_counts_and_old_news_does_not()
    {
        var other = Peer(Phase.Orbit) with { Id = "o", Name = "Other" };
        Announcement[] news = [Peer(Phase.Run, version: 2), Peer(Phase.Orbit, version: 3), other with { Phase = Phase.Error }];
        var waiting = news.Aggregate(Start(Peer(Phase.Orbit), other).State, (state, next) => LifecycleMachine.Hear(state, next).State);

        Assert.Equal(Phase.Starting, waiting.Self.Phase);
        Assert.Equal(Phase.Run, LifecycleMachine.Hear(waiting, other with { Phase = Phase.Run, Version = 2 }).State.Self.Phase);
    }

    [Fact]
    public void An_interrupt_during_a_wait_or_a_silence_takes_effect_after_it()
    {
        var trouble = Peer(Phase.Error) with { Id = "o", Name = "Other" };
        var waiting = LifecycleMachine.Hear(Start(Peer(Phase.Orbit)).State, trouble).State;
        var silent = LifecycleMachine.Hear(LifecycleMachine.SetPresence(In(Phase.Run), Presence.Silent).State, trouble).State;

        Assert.Equal((Phase.Starting, Phase.Run), (waiting.Self.Phase, silent.Self.Phase));
        Assert.Equal(Phase.Safe, LifecycleMachine.Hear(waiting, Peer(Phase.Run, version: 2)).State.Self.Phase);
        Assert.Equal(Phase.Safe, LifecycleMachine.SetPresence(silent, Presence.Present).State.Self.Phase);
    }

    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(1, 0.5)]
    [InlineData(2, 1.5)]
    [InlineData(101, 15)]
    [InlineData(1000, 30)]
    public void The_interval_grows_with_the_fleet(int members, double intervalS) => Assert.Equal(intervalS, Heartbeats.IntervalS(members));

    private static Announcement Peer(Phase phase, long version = 1) =>
        new("p", "Peer", version, Role.Dynamic, phase, Presence.Present, false);

    private static LifecycleOutcome Start(params Announcement[] peers) =>
        LifecycleMachine.Command(In(Phase.Orbit, Transition.Starting, peers), LifecycleCommand.Start, 0);

    private static LifecycleState In(Phase phase, Transition waitsIn = default, params Announcement[] peers)
    {
        var autonomy = new Autonomy { Conditions = [.. peers.Select(peer => new Condition(waitsIn, peer.Name.ToUpperInvariant()))] };
        var state = LifecycleState.New("me", "Me", autonomy, Presence.Present);
        return state with { Self = state.Self with { Phase = phase }, Peers = peers };
    }
}
