using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Planning;

/// <summary>Sums over stretches of time that may overlap, such as the passes over several stations.</summary>
internal static class Stretches
{
    /// <summary>When stretches, in order of their start, have together covered a length of time. Infinite if they never do.</summary>
    public static double CoveredAtS(IEnumerable<Interval> stretches, double fromS, double durationS)
    {
        foreach (var stretch in stretches)
        {
            var startS = Math.Max(fromS, stretch.StartS);
            if (startS + durationS <= stretch.EndS)
            {
                return startS + durationS;
            }

            (fromS, durationS) = (Math.Max(fromS, stretch.EndS), durationS - Math.Max(0, stretch.EndS - startS));
        }

        return double.PositiveInfinity;
    }
}
