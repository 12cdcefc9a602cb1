using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Planning.Fleets;
using static OrbitalGrains.Execution.Lifecycle.LifecycleCommand;

namespace OrbitalGrains.Execution.Tests.Fleets;

public sealed class LiveFleetTests
{
    private const string Pair = "[A]\n[B]\n";
    private const string WaitingPair = "[A]\n[B]\n_require_starting_after = 'A'\n";

    [Fact]
    public void A_command_to_all_has_one_outcome_whoever_gets_it_first() => Assert.All(Enumerable.Range(0, 50), seed =>
    {
        var fleet = new PaperFleet("[A]\n[B]\n_require_initializing_after = 'A'\n[C]\n_require_initializing_after = 'b'\n", seed).InRun();
        Array.ForEach(["A", "B", "C"], id => fleet.Beat(id, Phase.Error));
        Assert.Equal("ERROR ERROR ERROR", fleet.States);
        fleet.Events.Clear();

        Assert.Equal("RUN RUN RUN", fleet.InRun().States);
        Assert.Equal(18, fleet.Events.Count(type => type == "satellite.state_changed"));
    });

    [Fact]
    public void A_peer_that_is_in_ERROR_and_gets_no_command_fails_the_wait()
    {
        var fleet = new PaperFleet("[A]\n[B]\n_require_initializing_after = 'A'\n");
        fleet.Beat("A", Phase.Error);
        fleet.Command(new FleetCommand(Initialize, ["B"]));

        Assert.Equal("ERROR ERROR", fleet.States);
    }

    [Fact]
    public void A_satellite_that_comes_back_has_its_old_state_and_the_mark_lasts_until_the_next_start()
    {
        var fleet = new PaperFleet(Pair).InRun();
        fleet.Do("A", satellite => satellite.TimeOut());
        fleet.Beat("A");

        Assert.Equal(("RUN SAFE", true, "satellite.returned"), (fleet.States, fleet.Ledger.Degraded, fleet.Events[^1]));
        Assert.Equal(("RUN RUN", false), (fleet.InRun().States, fleet.Ledger.Degraded));
    }

    [Fact]
    public void A_satellite_that_departed_starts_again_in_NEW()
    {
        var fleet = new PaperFleet(Pair).InRun();
        fleet.Do("A", satellite => satellite.Depart());
        fleet.Do("A", satellite => satellite.Register(new("A", null, null, false)));

        Assert.Equal(("NEW RUN", 2), (fleet.States, fleet.Ledger.PresentCount));
    }

    [Fact]
    public void Poor_health_is_told_once_and_neither_interrupts_nor_degrades()
    {
        var fleet = new PaperFleet(Pair).InRun();
        fleet.Events.Clear();
        Array.ForEach(
            [new Reading(15, 75), new(14, 20), new(12, 20), new(12, 76), new(9, 76), new(50, 20)], r => fleet.Beat("A", reading: r));

        Assert.Equal(["satellite.warning", "satellite.warning", "satellite.warning", "satellite.recovered"], fleet.Events);
        Assert.Equal(("RUN RUN", false), (fleet.States, fleet.Ledger.Degraded));
    }

    [Fact]
    public void An_agent_that_acts_is_told_what_is_wanted_once_the_conditions_hold()
    {
        var fleet = new PaperFleet(WaitingPair, agentsAct: true);
        foreach (var (command, state) in new[] { (Initialize, Phase.Init), (Launch, Phase.Orbit) })
        {
            fleet.Command(command);
            Array.ForEach(["A", "B"], id => fleet.Beat(id, state));
        }

        fleet.Command(Start);
        Assert.Equal((Phase.Run, null), (LifecycleMachine.Wanted(fleet["A"].Lifecycle), LifecycleMachine.Wanted(fleet["B"].Lifecycle)));
        fleet.Beat("A", Phase.Run);
        Assert.Equal(("RUN starting", Phase.Run), (fleet.States, LifecycleMachine.Wanted(fleet["B"].Lifecycle)));
        fleet.Beat("B", Phase.Error);
        Assert.Equal("SAFE ERROR", fleet.States);

        // Beats that were on their way when the command came fail nothing.
        fleet.Command(Initialize);
        fleet.Beat("A", Phase.Safe);
        fleet.Beat("B", Phase.Error);
        Assert.Equal("initializing initializing", fleet.States);
    }

    [Fact]
    public void A_new_role_takes_effect_at_the_next_initialize_whether_a_file_or_the_command_brings_it()
    {
        var fleet = new PaperFleet(Pair).InRun();
        fleet.Apply("[A]\n_role = 'NONE'\n[B]\n");
        Assert.Equal(("RUN RUN", Role.Dynamic), (fleet.States, fleet["A"].Status.Self.Role));

        fleet.Command(Stop, Land, Initialize);
        fleet.Command(new FleetCommand(Initialize, ["B"], new() { Role = Role.Essential, Conditions = [new(Transition.Launching, "A")] }));
        fleet.Command(new FleetCommand(Launch, ["B"]));
        Assert.Equal(
            ("INIT launching", Role.None, Role.Essential), (fleet.States, fleet["A"].Status.Self.Role, fleet["B"].Status.Self.Role));
        Assert.Equal("ORBIT ORBIT", fleet.Command(Launch).States);
    }

    [Fact]
    public void A_wait_for_a_satellite_that_is_taken_out_of_the_fleet_fails()
    {
        var fleet = new PaperFleet(WaitingPair).Command(Initialize, Launch);
        fleet.Command(new FleetCommand(Start, ["B"]));
        fleet.Apply("[B]\n");

        Assert.Equal("ERROR", fleet.States);
    }

    [Fact]
    public void News_goes_to_those_that_name_its_sender_and_a_mass_failure_leaves_each_one_letter()
    {
        var fleet = new PaperFleet(WaitingPair + string.Concat(Enumerable.Range(0, 20).Select(n => $"[S{n}]\n"))).InRun();
        fleet.Do("A", satellite => satellite.Depart(), thenSettle: false);
        Assert.Equal(["B"], fleet.Ledger.Members.Where(member => member.Mail.Count > 0).Select(member => member.Name));

        Array.ForEach([.. Enumerable.Range(1, 19)], n => fleet.Do($"S{n}", satellite => satellite.TimeOut(), thenSettle: false));
        Assert.Single(fleet.Ledger.Find("S0")!.Mail);
    }

    [Fact]
    public void Out_of_a_pass_silence_does_not_count()
    {
        var polar = PaperFleet.Read("[A]\norbit = { altitude_km = 800, inclination_deg = 90 }").Members[0].Satellite.Elements;
        double TimeoutS(double latDeg) => new PassGeometry(polar, [new(latDeg, 0, 0, 5)]).TimeoutAfterS(PaperFleet.Now, 30);

        // It starts over the equator, going north, and takes 101 minutes for an orbit. A pass over a pole lasts about 13.
        Assert.InRange(TimeoutS(90) / 60, 19, 22);
        Assert.InRange(TimeoutS(-90) / 60, 69, 73);
        Assert.Equal(double.PositiveInfinity, new PassGeometry(polar, []).TimeoutAfterS(PaperFleet.Now, 30));
    }
}
