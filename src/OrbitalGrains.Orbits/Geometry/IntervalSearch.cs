namespace OrbitalGrains.Orbits.Geometry;

/// <summary>A smooth function of time that is at or above zero while something holds.</summary>
internal interface ICondition
{
    /// <summary>A bound on the size of the margin's second derivative.</summary>
    double MaxCurvature { get; }

    double MarginAt(double offsetS);
}

/// <summary>
/// Finds every stretch in which a condition holds. Over a time h, a function with curvature under M stays within M·h²/8 of its chord,
/// and its slope within M·h/2 of the chord's. So two samples can prove that a stretch holds no edge, or just one; any other is halved.
/// </summary>
internal struct IntervalSearch<TCondition>
    where TCondition : struct, ICondition
{
    private const double ShortestStepS = 0.02;
    private const double EdgeToleranceS = 2e-4;

    // Edges are moved this far inward, so that they stay inside when they are rounded to microseconds.
    private const double InsetS = 1e-4;

    private readonly TCondition _condition;
    private readonly double _curvature;
    private readonly List<Interval> _found = [];
    private double _openedS;

    private IntervalSearch(TCondition condition, double startS) =>
        (_condition, _curvature, _openedS) = (condition, condition.MaxCurvature, startS);

    /// <summary>The stretches in time order, cut to the range, with their edges on the inside.</summary>
    internal static List<Interval> Find(TCondition condition, Interval range)
    {
        var search = new IntervalSearch<TCondition>(condition, range.StartS);
        var last = search.SampleAt(range.EndS);
        search.Scan(search.SampleAt(range.StartS), last);
        if (last.Holds)
        {
            search.Close(range.EndS);
        }

        return search._found;
    }

    private void Scan(Sample from, Sample to)
    {
        var stepS = to.OffsetS - from.OffsetS;
        var bend = _curvature * stepS * stepS / 2;
        var unsure = from.Holds == to.Holds ? MayTouchZero(from, to, bend) : Math.Abs(to.Margin - from.Margin) < bend;
        if (unsure && stepS > ShortestStepS)
        {
            var middle = SampleAt(from.OffsetS + stepS / 2);
            Scan(from, middle);
            Scan(middle, to);
        }
        else if (to.Holds && !from.Holds)
        {
            _openedS = Edge(inside: to, outside: from) + InsetS;
        }
        else if (from.Holds && !to.Holds)
        {
            Close(Edge(inside: from, outside: to) - InsetS);
        }
    }

    // Whether the most bent parabola through the two samples reaches zero between them.
    private static bool MayTouchZero(Sample from, Sample to, double bend) =>
        Math.Sqrt(Math.Abs(from.Margin)) + Math.Sqrt(Math.Abs(to.Margin)) < Math.Sqrt(bend);

    // False position, with the Illinois rule: an end that stays put has its weight halved.
    private readonly double Edge(Sample inside, Sample outside)
    {
        bool? lastHeld = null;
        while (Math.Abs(outside.OffsetS - inside.OffsetS) is var widthS && widthS > EdgeToleranceS)
        {
            var leastShare = EdgeToleranceS / 2 / widthS;
            var share = double.MinNumber(double.MaxNumber(inside.Margin / (inside.Margin - outside.Margin), leastShare), 1 - leastShare);
            var next = SampleAt(inside.OffsetS + share * (outside.OffsetS - inside.OffsetS));
            var weight = lastHeld == next.Holds ? 0.5 : 1;
            (inside, outside) = next.Holds ? (next, outside.Scaled(weight)) : (inside.Scaled(weight), next);
            lastHeld = next.Holds;
        }

        return inside.OffsetS;
    }

    private readonly void Close(double endS)
    {
        if (endS > _openedS)
        {
            _found.Add(new Interval(_openedS, endS));
        }
    }

    private readonly Sample SampleAt(double offsetS) => new(offsetS, _condition.MarginAt(offsetS));

    private readonly record struct Sample(double OffsetS, double Margin)
    {
        public bool Holds => Margin >= 0;

        public Sample Scaled(double weight) => new(OffsetS, Margin * weight);
    }
}
