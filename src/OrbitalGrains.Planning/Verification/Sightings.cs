using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Planning.Verification;

/// <summary>Geometry by sampling positions, and not from the lists of passes and contacts that the scheduler works with.</summary>
internal sealed class Sightings(Sky sky)
{
    private const double ElevationStepS = 10;
    private const double LinkStepS = 5;
    private const double MaxLinkKm = 5000;
    private const double LowestLineKm = 6378.137 + 80;
    private const double FullRateMbS = 100.0 / 8;
    private const double LightKmS = 299_792;
    private const double SwitchingS = 0.002;

    public IReadOnlyList<Window> WindowsOf(int satellite) => sky.TrajectoryOf(satellite).Windows;

    /// <summary>The index of a window that holds the whole stretch, of one kind or (with null) of either.</summary>
    public int? WindowAround(int satellite, double startS, double endS, bool? inEclipse)
    {
        foreach (var (index, window) in WindowsOf(satellite).Index())
        {
            if (window.StartS - Tolerance.WindowEdgeS <= startS && endS <= window.EndS + Tolerance.WindowEdgeS
                && window.IsEclipse == (inEclipse ?? window.IsEclipse))
            {
                return index;
            }
        }

        return null;
    }

    public bool IsInView(int satellite, Site site, double startS, double endS) =>
        Grid(startS, endS, ElevationStepS).All(timeS => IsUp(satellite, site, timeS));

    /// <summary>Whether the stretch lies within a pass over the site that lasts <paramref name="leastS"/> or more.</summary>
    public bool IsInPass(int satellite, Site site, double startS, double endS, double leastS)
    {
        if (!IsInView(satellite, site, startS, endS))
        {
            return false;
        }

        var riseS = LastInViewS(satellite, site, startS, Math.Clamp(endS - leastS, 0, startS));
        var setS = LastInViewS(satellite, site, endS, Math.Max(endS, Math.Min(riseS + leastS, sky.Theatre.HorizonS)));
        return setS - riseS >= leastS - Tolerance.WindowEdgeS;
    }

    /// <summary>What an ISL hop can carry once its latency is taken off; null if the link does not last through it.</summary>
    public double? IslCapacityMb(int a, int b, double startS, double endS)
    {
        var (one, other) = (sky.TrajectoryOf(a), sky.TrajectoryOf(b));
        if (!Grid(startS, endS, LinkStepS).All(timeS => AreLinked(one.PositionTemeKm(timeS), other.PositionTemeKm(timeS))))
        {
            return null;
        }

        // The rate jumps at the edge of either end's eclipse, so the sum is cut there.
        var lastBitS = endS - (DistanceKm(startS) / LightKmS) - SwitchingS + Tolerance.InstantS;
        var edges = one.Windows.Concat(other.Windows).Select(w => w.EndS).Where(edgeS => edgeS > startS && edgeS < lastBitS);
        var (carriedMb, fromS) = (0.0, startS);
        foreach (var toS in Grid(startS, Math.Max(startS, lastBitS), LinkStepS).Concat(edges).Order())
        {
            var middleS = (fromS + toS) / 2;
            var quality = (1 - (0.6 * DistanceKm(middleS) / MaxLinkKm)) * (one.InEclipse(middleS) || other.InEclipse(middleS) ? 0.9 : 1);
            (carriedMb, fromS) = (carriedMb + (FullRateMbS * quality * (toS - fromS)), toS);
        }

        return carriedMb;

        double DistanceKm(double timeS) => (one.PositionTemeKm(timeS) - other.PositionTemeKm(timeS)).Length;
    }

    private static bool AreLinked(Vec3 aKm, Vec3 bKm)
    {
        var line = bKm - aKm;
        var lowest = aKm + (line * (line.LengthSquared > 0 ? Math.Clamp(-aKm.Dot(line) / line.LengthSquared, 0, 1) : 0));
        return line.Length <= MaxLinkKm + Tolerance.DistanceKm && lowest.Length >= LowestLineKm - Tolerance.DistanceKm;
    }

    /// <summary>Evenly spaced times from one end to the other, forward or backward.</summary>
    private static IEnumerable<double> Grid(double fromS, double toS, double mostStepS)
    {
        var steps = Math.Max(2, (int)Math.Ceiling(Math.Abs(toS - fromS) / mostStepS));
        return Enumerable.Range(0, steps + 1).Select(step => fromS + ((toS - fromS) * step / steps));
    }

    private bool IsUp(int satellite, Site site, double timeS) =>
        sky.TrajectoryOf(satellite).ElevationDeg(site, timeS) >= site.MinElevationDeg - Tolerance.ElevationDeg;

    /// <summary>How far toward a limit a satellite that is in view stays so.</summary>
    private double LastInViewS(int satellite, Site site, double upS, double limitS)
    {
        foreach (var timeS in Grid(upS, limitS, ElevationStepS))
        {
            if (IsUp(satellite, site, timeS))
            {
                upS = timeS;
                continue;
            }

            for (var downS = timeS; Math.Abs(downS - upS) > Tolerance.InstantS;)
            {
                var middleS = (upS + downS) / 2;
                (upS, downS) = IsUp(satellite, site, middleS) ? (middleS, downS) : (upS, middleS);
            }

            break;
        }

        return upS;
    }
}
