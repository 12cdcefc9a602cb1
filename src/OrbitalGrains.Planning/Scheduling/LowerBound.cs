using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.StepRules;

namespace OrbitalGrains.Planning.Scheduling;

/// <summary>
/// A time that no valid plan with the same tiers can beat: the longer of the DAG's longest path, with the waits and transfers that no
/// placement avoids, and its on-board work spread over every processor. Contention, battery and heat are left out.
/// </summary>
internal static class LowerBound
{
    // The edges of passes and eclipses are computed a little on the safe side, so another plan could use slightly more of them.
    private const double EdgeDoubtS = 0.01;

    public static double Of(Problem problem, Func<int, Tier?> tierOf)
    {
        var (graph, fleet) = (problem.Graph, problem.Theatre.Satellites);
        var computers = Enumerable.Range(0, fleet.Count).Where(satellite => !fleet[satellite].IsRelay).ToArray();
        var links = new LinkBounds(problem);
        var fastest = computers.Select(problem.Theatre.ComputeSpeedOf).DefaultIfEmpty(1).Max();
        var endS = new double[graph.Steps.Count];
        var (boundS, onboardWorkS) = (0.0, 0.0);
        foreach (var index in graph.TopologicalOrder)
        {
            var (step, work) = (graph.Steps[index], graph.Steps[index].WorkAt(tierOf(index)));
            var readyS = graph.Parents[index].Select(parent => ArrivalS(parent, problem.OnlyPlaceFor(index))).DefaultIfEmpty().Max();
            var places = problem.EligibleFor(index) ?? computers;
            endS[index] = step.Location switch
            {
                StepLocation.Ground => readyS + work.ComputeS,
                StepLocation.Either => readyS + (work.ComputeS / Math.Max(1, fastest)),
                _ when places.Count > WorkingSet.WholeFleetSize || (step.Target is null && step.Type == StepType.Standard && places == computers)
                    => readyS + (work.ComputeS / fastest),
                _ => places.Min(satellite => EarliestEndS(problem, problem.Tasks[index], satellite, readyS, tierOf(index))),
            };
            boundS = Math.Max(boundS, graph.IsResult(index) ? ArrivalS(index, Place.Ground) : endS[index]);
            onboardWorkS += step.Location == StepLocation.Onboard ? work.ComputeS * step.Requires.Compute : 0;
        }

        return Math.Max(boundS, onboardWorkS > 0 ? onboardWorkS / computers.Sum(problem.Theatre.ComputeSpeedOf) : 0) * (1 - 1e-9);

        double ArrivalS(int step, int? to)
        {
            var (from, outputMb) = (problem.OnlyPlaceFor(step), graph.Steps[step].WorkAt(tierOf(step)).OutputMb);
            var mustComeDown = to == Place.Ground && graph.Steps[step].Location == StepLocation.Onboard;
            return outputMb > 0 && (mustComeDown || (from is not null && to is not null && from != to))
                ? links.ArrivalS(from, to!.Value, outputMb, endS[step])
                : endS[step];
        }
    }

    /// <summary>The soonest that the sky alone lets a step end on a satellite. Infinite if it never does.</summary>
    public static double EarliestEndS(Problem problem, StepTask task, int satellite, double readyS, Tier? tier = null)
    {
        var trajectory = problem.Sky.TrajectoryOf(satellite);
        var durationS = task.WorkS(tier ?? task.Tiers[^1]) / problem.Theatre.ComputeSpeedOf(satellite);
        IEnumerable<Interval> stretches = task.Step.Type switch
        {
            StepType.Eclipse => trajectory.Eclipses,
            StepType.Window => trajectory.Windows.Where(w => tier != Tier.Maximum || !w.IsEclipse).Select(w => new Interval(w.StartS, w.EndS)),
            StepType.Pass => problem.Sky.PassesOf(satellite).Select(p => new Interval(p.Pass.StartS, p.Pass.EndS))
                .Where(pass => pass.DurationS + EdgeDoubtS >= task.Step.Pass!.MinPassDurationS),
            _ => [new(0, problem.Theatre.HorizonS)],
        };
        var openings = stretches.SelectMany(stretch => task.InViewOfTarget(trajectory, stretch))
            .Select(opening => new Interval(Math.Max(readyS, opening.StartS - EdgeDoubtS), opening.EndS + EdgeDoubtS))
            .Where(opening => opening.DurationS >= 0);
        return task.Step.Pass is null
            ? openings.Where(opening => opening.DurationS >= durationS).Select(opening => opening.StartS + durationS).FirstOrDefault(double.PositiveInfinity)
            : Stretches.CoveredAtS(openings.OrderBy(opening => opening.StartS), readyS, durationS);
    }

    /// <summary>The least time for data that must change places.</summary>
    private sealed class LinkBounds(Problem problem)
    {
        private readonly IReadOnlyList<Fleets.Satellite> _fleet = problem.Theatre.Satellites;
        private double? _widestDownMbps;
        private Interval[]? _groundContacts;

        /// <param name="from">Null for a satellite that is not known.</param>
        public double ArrivalS(int? from, int to, double rawMb, double readyS)
        {
            var megabits = rawMb * problem.Sizer.FixedGrowth * 8;
            var outS = from == Place.Ground ? 0 : megabits / (from is { } sender ? RateMbps(sender, isUp: false) : WidestDownMbps);
            var inS = to == Place.Ground ? 0 : megabits / RateMbps(to, isUp: true);
            var arrivalS = readyS + Math.Max(outS, inS);
            if ((from != Place.Ground && to != Place.Ground) || _fleet.Count > WorkingSet.WholeFleetSize)
            {
                return arrivalS;
            }

            // While any satellite is in contact, all of them might be.
            var contactS = megabits / _fleet.Sum(satellite => to == Place.Ground ? satellite.Bus.DownlinkMbps : satellite.Bus.UplinkMbps);
            return Math.Max(arrivalS, Stretches.CoveredAtS(GroundContacts, readyS, contactS));
        }

        private double WidestDownMbps => _widestDownMbps ??= Enumerable.Range(0, _fleet.Count).Max(satellite => RateMbps(satellite, isUp: false));

        private Interval[] GroundContacts => _groundContacts ??=
        [
            .. Enumerable.Range(0, _fleet.Count).SelectMany(problem.Sky.PassesOf).Where(p => problem.StationIsAllowed[p.Station])
                .Select(p => new Interval(p.Pass.StartS - EdgeDoubtS, p.Pass.EndS + EdgeDoubtS)).OrderBy(contact => contact.StartS),
        ];

        private double RateMbps(int satellite, bool isUp)
        {
            var bus = _fleet[satellite].Bus;
            return (isUp ? bus.UplinkMbps : bus.DownlinkMbps) + (_fleet.Count > 1 ? bus.IslTerminals * Link.MaxRateMbps : 0);
        }
    }
}
