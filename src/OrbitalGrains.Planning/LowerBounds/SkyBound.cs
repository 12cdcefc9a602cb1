using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.StepRules;

namespace OrbitalGrains.Planning.LowerBounds;

/// <summary>What eclipses, passes and targets alone make a step wait for.</summary>
internal static class SkyBound
{
    /// <summary>
    /// The edges of passes and eclipses are computed a little on the safe side, so another plan could use slightly more of them.
    /// </summary>
    public const double EdgeDoubtS = 0.01;

    public static Interval Widened(Interval stretch) => new(stretch.StartS - EdgeDoubtS, stretch.EndS + EdgeDoubtS);

    /// <summary>The soonest that the sky alone lets a step end on a satellite. Infinite if it never does.</summary>
    public static double EarliestEndS(Sky sky, StepTask task, int satellite, double readyS, Tier? tier = null)
    {
        var durationS = task.WorkS(tier ?? task.Tiers[^1]) / sky.Theatre.ComputeSpeedOf(satellite);
        if (task.Step is { Target: null, Type: StepType.Standard })
        {
            return readyS + durationS;
        }

        var trajectory = sky.TrajectoryOf(satellite);
        IEnumerable<Interval> stretches = task.Step.Type switch
        {
            StepType.Eclipse => trajectory.Eclipses,
            StepType.Window =>
                trajectory.Windows.Where(w => tier != Tier.Maximum || !w.IsEclipse).Select(w => new Interval(w.StartS, w.EndS)),
            StepType.Pass => sky.PassesOf(satellite).Select(p => new Interval(p.Pass.StartS, p.Pass.EndS))
                .Where(pass => pass.DurationS + EdgeDoubtS >= task.Step.Pass!.MinPassDurationS),
            _ => [new(0, sky.Theatre.HorizonS)],
        };
        var openings = stretches.SelectMany(stretch => task.InViewOfTarget(trajectory, stretch))
            .Select(opening => new Interval(Math.Max(readyS, opening.StartS - EdgeDoubtS), opening.EndS + EdgeDoubtS))
            .Where(opening => opening.DurationS >= 0);
        return task.Step.Pass is not null
            ? Stretches.CoveredAtS(openings.OrderBy(opening => opening.StartS), readyS, durationS)
            : openings.Where(opening => opening.DurationS >= durationS).Select(opening => opening.StartS + durationS)
                .FirstOrDefault(double.PositiveInfinity);
    }
}
