using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests.Fields;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Documents;

/// <summary>Warns of eclipse steps after which the next sunlit window does not bring the charge back to where that eclipse began.</summary>
internal static class RechargeWarnings
{
    private const double NoticeableSoc = 0.005;

    public static IReadOnlyList<Warning> Of(Mission mission, Sky sky, Schedule schedule)
    {
        var findings = new Findings();
        var loads = Reservation.Of(mission, schedule.Placements, schedule.Transfers.SelectMany(transfer => transfer.Hops))
            .ToLookup(load => load.Satellite);
        foreach (var steps in schedule.Placements.Where(p => mission.Job.Steps[p.Step].Eclipse is not null).GroupBy(p => p.Place))
        {
            var windows = sky.TrajectoryOf(steps.Key).Windows;
            var socAtEdge = SocAtEdges(sky, steps.Key, loads[steps.Key]);
            foreach (var placement in steps)
            {
                // The last window is cut by the horizon, so what it would bring back is not known.
                var eclipse = windows.Count(window => window.EndS < (placement.StartS + placement.EndS) / 2);
                if (eclipse + 2 < windows.Count && windows[eclipse].IsEclipse
                    && socAtEdge[eclipse + 2] < socAtEdge[eclipse] - NoticeableSoc)
                {
                    findings.Warn(
                        "battery_not_refilled",
                        $"The sunlit window after step {Wording.Quote(mission.Job.Steps[placement.Step].Id)} does not refill "
                        + $"the battery of {mission.Theatre.IdOf(steps.Key)}: it enters that eclipse at {socAtEdge[eclipse]:0.#%}, "
                        + $"and the next at {socAtEdge[eclipse + 2]:0.#%}.");
                }
            }
        }

        return findings.Warnings;
    }

    /// <summary>The charge at the start of each window, and at the end of the last.</summary>
    private static List<double> SocAtEdges(Sky sky, int satellite, IEnumerable<Reservation> loads)
    {
        var (bus, trajectory) = (sky.Theatre.Satellites[satellite].Bus, sky.TrajectoryOf(satellite));
        var changes = loads.Select(load => (load.StartS, load.EndS, PowerW: load.Load.StepW + load.Load.LinkW))
            .SelectMany(load => new[] { (load.StartS, load.PowerW, false), (load.EndS, -load.PowerW, false) })
            .Concat(trajectory.Windows.Select(window => (window.EndS, 0.0, true)));
        var (state, nowS, powerW) = (BusState.Initial(bus), 0.0, 0.0);
        List<double> socs = [state.Soc];
        foreach (var (timeS, moreW, isEdge) in changes.Order())
        {
            state = state.After(bus, timeS - nowS, trajectory.InEclipse((nowS + timeS) / 2), new BusLoad(powerW, 0, 0));
            (nowS, powerW) = (timeS, powerW + moreW);
            if (isEdge)
            {
                socs.Add(state.Soc);
            }
        }

        return socs;
    }
}
