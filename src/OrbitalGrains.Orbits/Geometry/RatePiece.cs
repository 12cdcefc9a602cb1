namespace OrbitalGrains.Orbits.Geometry;

/// <summary>
/// A link's rate over a short stretch with no eclipse edge, as a parabola through three samples. The pieces of a hop depend on its
/// start alone, so the data carried by a time and the time needed for some data are exact inverses.
/// </summary>
internal readonly struct RatePiece
{
    private const double LongestS = 30;
    private const double ShortestS = 0.01;

    // The parabola misses the distance by 0.1 km at most, or 0.003% of the rate. Taking off more keeps the sum on the low side.
    private const double MbPerMegabit = (1 - 5e-5) / 8;

    private readonly double _startS, _lengthS;
    private readonly double _rate, _slope, _bend;
    private readonly Vec3 _endSpanKm;

    private RatePiece(Trajectory a, Trajectory b, double startS, Vec3 startSpanKm)
    {
        var (lightA, lightB) = (a.LightAt(startS), b.LightAt(startS));
        StartDistanceKm = startSpanKm.Length;
        EndS = Math.Min(startS + LongestS, Math.Min(lightA.UntilS, lightB.UntilS));
        while (true)
        {
            // The distance bends sharply in a close fly-by: a parabola is off by about moved³ / (100 · distance²).
            _endSpanKm = SpanKm(a, b, EndS);
            var movedKm = (_endSpanKm - startSpanKm).Length;
            var nearest2 = Math.Min(startSpanKm.LengthSquared, _endSpanKm.LengthSquared);
            if (!(movedKm > 0.5 && movedKm * movedKm * movedKm > 5 * nearest2 && EndS - startS > ShortestS))
            {
                break;
            }

            EndS = startS + (EndS - startS) * 0.8 * Math.Max(PortableMath.Cbrt(5 * nearest2), 0.5) / movedKm;
        }

        (_startS, _lengthS) = (startS, EndS - startS);
        var inEclipse = lightA.IsEclipse || lightB.IsEclipse;
        var middle = MbPerS(SpanKm(a, b, startS + _lengthS / 2).Length, inEclipse);
        var last = MbPerS(_endSpanKm.Length, inEclipse);
        _rate = MbPerS(StartDistanceKm, inEclipse);
        _slope = 4 * middle - 3 * _rate - last;
        _bend = 2 * (_rate + last) - 4 * middle;
        TotalMb = MbByShare(1);
    }

    public double StartDistanceKm { get; }

    public double EndS { get; }

    public double TotalMb { get; }

    public static RatePiece First(Trajectory a, Trajectory b, double startS) => new(a, b, startS, SpanKm(a, b, startS));

    public RatePiece Next(Trajectory a, Trajectory b) => new(a, b, EndS, _endSpanKm);

    public double MbUntil(double offsetS) => MbByShare((offsetS - _startS) / _lengthS);

    public double TimeOf(double mb)
    {
        // The rate changes by a few percent at most over a piece, so Newton's method is done in three rounds.
        var share = mb > 0 ? mb / TotalMb : 0;
        for (var round = 0; round < 3 && share > 0; round++)
        {
            share -= (MbByShare(share) - mb) / (_lengthS * (_rate + share * (_slope + share * _bend)));
        }

        return _startS + share * _lengthS;
    }

    private static Vec3 SpanKm(Trajectory a, Trajectory b, double offsetS) => a.PositionTemeKm(offsetS) - b.PositionTemeKm(offsetS);

    private static double MbPerS(double distanceKm, bool inEclipse) => Math.Max(Link.RateMbps(distanceKm, inEclipse), 0) * MbPerMegabit;

    private double MbByShare(double share) => _lengthS * share * (_rate + share * (_slope / 2 + share * _bend / 3));
}
