using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Steps;

/// <summary>Asks again, of the satellite's real state, whether an eclipse can afford a step that is due.</summary>
internal static class EnergyCheck
{
    /// <summary>What the attempt draws, in all or up to a time.</summary>
    public static double NeededWh(RunContext run, Placement placement, double untilS = double.PositiveInfinity) =>
        run.Graph.Steps[placement.Step].PowerW(run.Theatre.ComputeSpeedOf(placement.Place)) / 3600
        * placement.Segments.Sum(segment => Math.Max(0, Math.Min(untilS, segment.EndS) - segment.StartS));

    /// <summary>Logs the check, and the deferral if it fails.</summary>
    public static bool Passes(RunContext run, Placement placement, BusState now)
    {
        var (bus, terms) = (run.Theatre.Satellites[placement.Place].Bus, run.Graph.Steps[placement.Step].Eclipse!);
        var eclipse = run.Sky.TrajectoryOf(placement.Place).Eclipses.First(eclipse => eclipse.EndS > run.NowS);
        var othersWh = run.State.Steps.Where(row => row.State == StepState.Executing && row.Placement!.Place == placement.Place)
            .Sum(other => NeededWh(run, other.Row.Placement!, eclipse.EndS) - NeededWh(run, other.Row.Placement!, run.NowS));

        // In eclipse the battery only drains, so it does not matter when in the rest of it the energy is drawn.
        var (neededWh, leftS) = (NeededWh(run, placement), eclipse.EndS - run.NowS);
        var atEnd = now.After(bus, leftS, inEclipse: true, new((neededWh + othersWh) * 3600 / leftS, 0, 0));
        var guard = new EclipseGuard(eclipse.EndS, terms);
        var passed = guard.Holds(bus, atEnd, Health.Tolerance) && atEnd.Soc >= Limits.MinSoc - Health.Tolerance;
        var check = new
        {
            Passed = passed,
            RequiredWh = neededWh,
            AllowedWh = guard.AllowedWh(bus, now) - now.EclipseStepWh - othersWh,
            BatterySoc = now.Soc,
            SocAtEclipseEnd = atEnd.Soc,
            terms.MinBatterySoc,
        };
        run.Emit(EventTypes.EclipseEnergyCheck, check, placement.Step, placement.Place);
        if (!passed)
        {
            var deferral = new { Reason = guard.Breach(bus, atEnd), WindowStartS = eclipse.StartS, WindowEndS = eclipse.EndS };
            run.Emit(EventTypes.EclipseDeferred, deferral, placement.Step, placement.Place);
        }

        return passed;
    }
}
