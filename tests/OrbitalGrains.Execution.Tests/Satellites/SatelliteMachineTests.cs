using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Tests.Satellites;

public sealed class SatelliteMachineTests
{
    private SatelliteState? _state;

    public SatelliteMachineTests() =>
        Tell(new SatelliteOrder.Join("s", "S", Autonomy.Default, new(Bus.Microsat, [new(1000, 3000)], 6000)), 0);

    [Theory]
    [InlineData(9.9, 99, "BatteryCritical")]
    [InlineData(10, 75.1, "ThermalExceedance")]
    [InlineData(10, 75, "ComputeUnavailable")]
    [InlineData(14.9, 20, "ComputeUnavailable")]
    [InlineData(15, 75, "")]
    public void The_first_threshold_that_matches_gives_the_reason(double percent, double celsius, string reason)
    {
        Tell(new SatelliteOrder.Suffer(FaultType.Battery, percent, null), 5);
        var report = Tell(new SatelliteOrder.Suffer(FaultType.Temperature, celsius, null), 5).Report;

        Assert.Equal(reason, report.Ailment.ToString());
        Assert.False(report.IsEligible);
    }

    [Fact]
    public void The_battery_charges_by_day_and_drains_by_night()
    {
        Assert.Equal(0.8 + (105.0 * 1000 / 3600 / 400), Tell(new SatelliteOrder.Draw("step", new(55, 0, 0)), 1000).Report.Bus.Soc, 1e-9);
        Assert.Equal(0.8 + (105.0 * 1000 / 3600 / 400) - 0.05, Tell(new SatelliteOrder.Wake(), 1720).Report.Bus.Soc, 1e-9);
    }

    [Fact]
    public void It_sets_its_alarm_for_the_moment_when_the_battery_runs_low()
    {
        Tell(new SatelliteOrder.Draw("step", new(30, 0, 0)), 1100);
        var alarmS = Tell(new SatelliteOrder.Suffer(FaultType.Battery, 16, null), 1100).Report.AlarmS!.Value;

        Assert.Equal(1100 + 192, alarmS, 0.01);
        Assert.Equal(Ailment.ComputeUnavailable, Tell(new SatelliteOrder.Wake(), alarmS).Report.Ailment);
    }

    [Fact]
    public void It_sets_its_alarm_for_overheating_and_clears_it_when_the_load_ends()
    {
        // From 20 °C toward 225 °C, it passes 75 °C after 1200 · ln(205 / 150) s.
        Assert.Equal(1200 * Math.Log(205.0 / 150), Tell(new SatelliteOrder.Draw("step", new(0, 0, 400)), 0).Report.AlarmS!.Value, 0.01);
        Assert.Null(Tell(new SatelliteOrder.Draw("step", null), 100).Report.AlarmS);
    }

    [Fact]
    public void A_silent_satellite_takes_no_command_and_says_nothing_until_it_times_out()
    {
        Assert.Empty(Tell(new SatelliteOrder.Suffer(FaultType.Silence, null, 14.5), 10).Changes);
        Assert.Empty(Tell(new SatelliteOrder.Command(LifecycleCommand.Initialize), 11).Changes);
        Assert.Equal(14.5, Tell(new SatelliteOrder.Wake(), 14).Report.AlarmS);
        Assert.Equal(Trouble.Timeout, Assert.Single(Tell(new SatelliteOrder.Wake(), 14.5).Changes).After.Trouble);
    }

    private SatelliteReply Tell(SatelliteOrder order, double atS)
    {
        (_state, var reply) = SatelliteMachine.Apply(_state, order with { AtS = atS });
        return reply;
    }
}
