using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Planning.StepRules;

/// <summary>Picks a limited number of stretches, which may overlap, so that a given amount of work ends soonest.</summary>
internal static class SegmentChoice
{
    /// <returns>The stretches in order with overlaps cut off, or null if no choice holds the work; and the most that fits.</returns>
    public static (List<Interval>? Chosen, double MostS) Soonest(IEnumerable<Interval> stretches, double workS, int mostSegments)
    {
        var byEnd = stretches.OrderBy(stretch => stretch.EndS).ToArray();
        var layers = Math.Clamp(mostSegments, 0, byEnd.Length);

        // best[k][j]: the most work in k + 1 segments or fewer, the last of which ends with stretch j; and the stretch before it.
        var best = new List<(double WorkS, int Previous)[]>();
        (double EndS, int Layer, int Last)? soonest = null;
        var mostS = 0.0;
        for (var layer = 0; layer < layers; layer++)
        {
            var row = new (double WorkS, int Previous)[byEnd.Length];
            best.Add(row);
            var before = mostS;
            for (var last = 0; last < byEnd.Length; last++)
            {
                row[last] = (byEnd[last].DurationS, -1);
                for (var previous = 0; layer > 0 && previous < last; previous++)
                {
                    var sumS = best[layer - 1][previous].WorkS + byEnd[last].EndS - Math.Max(byEnd[last].StartS, byEnd[previous].EndS);
                    row[last] = sumS > row[last].WorkS ? (sumS, previous) : row[last];
                }

                mostS = Math.Max(mostS, row[last].WorkS);
                var endS = byEnd[last].EndS - (row[last].WorkS - workS);
                if (row[last].WorkS >= workS && !(soonest?.EndS <= endS))
                {
                    soonest = (endS, layer, last);
                }
            }

            if (mostS <= before)
            {
                break;
            }
        }

        if (soonest is not var (_, k, j))
        {
            return (null, mostS);
        }

        List<Interval> chosen = [];
        for (; j >= 0; j = best[k--][j].Previous)
        {
            var previous = best[k][j].Previous;
            chosen.Insert(0, new(previous < 0 ? byEnd[j].StartS : Math.Max(byEnd[j].StartS, byEnd[previous].EndS), byEnd[j].EndS));
        }

        return (chosen, mostS);
    }
}
