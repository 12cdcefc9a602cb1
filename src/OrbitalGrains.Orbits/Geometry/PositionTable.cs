using System.Runtime.CompilerServices;
using OrbitalGrains.Orbits.Propagation;

namespace OrbitalGrains.Orbits.Geometry;

/// <summary>
/// Positions over a horizon, as one polynomial for each block of time, fitted on first use through ten Chebyshev-Lobatto nodes.
/// The blocks tile the horizon exactly, so a fit never asks SGP4 about a time that <see cref="Decay"/> has not vouched for.
/// </summary>
internal sealed class PositionTable
{
    private const int Degree = 9;
    private const double LongestBlockS = 1800;
    private const double ShortestBlockS = 60;

    // The top Chebyshev coefficient of a good fit is under 2 m; the top power's coefficient is 2^8 times that.
    private const double LargestTopCoefficientKm = 0.002 * 256;

    private static readonly double[] Nodes = [.. Enumerable.Range(0, Degree + 1).Select(k => -PortableMath.Cos(Math.PI * k / Degree))];

    private readonly Trajectory _trajectory;
    private readonly Vec3[]?[] _blocks;
    private readonly double _blocksPerS;

    public PositionTable(Trajectory trajectory)
    {
        _trajectory = trajectory;
        var durationS = trajectory.Horizon.DurationS;
        _blocks = new Vec3[(int)Math.Ceiling(durationS / BlockS(trajectory.Envelope))][];
        _blocksPerS = _blocks.Length / durationS;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 At(double offsetS)
    {
        var place = offsetS * _blocksPerS;
        if (!(place >= 0 && place < _blocks.Length))
        {
            return _trajectory.ExactPositionTemeKm(offsetS);
        }

        var index = (int)place;
        var c = _blocks[index] ??= Fit(index);
        return c.Length > Degree ? Evaluate(c, 2 * (place - index) - 1) : _trajectory.ExactPositionTemeKm(offsetS);
    }

    // Even and odd powers apart, for two short chains of dependent operations in place of one long one.
    private static Vec3 Evaluate(Vec3[] c, double x)
    {
        var x2 = x * x;
        var odd = (((c[9] * x2 + c[7]) * x2 + c[5]) * x2 + c[3]) * x2 + c[1];
        var even = (((c[8] * x2 + c[6]) * x2 + c[4]) * x2 + c[2]) * x2 + c[0];
        return even + odd * x;
    }

    // A polynomial converges as far as the singularity of Kepler's equation, which nears the perigee as the eccentricity grows.
    private static double BlockS(in OrbitEnvelope envelope)
    {
        var e = envelope.MaxEccentricity;
        // The last bits of Acosh vary with the processor, and are lost in rounding up to a count of blocks.
        var singularityS = (Math.Acosh(1 / e) - Math.Sqrt(1 - e * e)) / envelope.MotionRadS.Magnitude;
        return envelope.MayKink ? ShortestBlockS : double.MaxNumber(double.MinNumber(0.5 * singularityS, LongestBlockS), ShortestBlockS);
    }

    /// <summary>Coefficients by rising power. None where SDP4 jumps, as it does when the inclination crosses 0.2 rad.</summary>
    private Vec3[] Fit(int index)
    {
        Span<double> offsetsS = stackalloc double[Degree + 1];
        for (var k = 0; k <= Degree; k++)
        {
            offsetsS[k] = (index + (Nodes[k] + 1) / 2) / _blocksPerS;
        }

        var c = _trajectory.ExactPositionsTemeKm(offsetsS);

        // Newton's divided differences, then multiplied out into powers (Björck and Pereyra).
        for (var order = 1; order <= Degree; order++)
        {
            for (var k = Degree; k >= order; k--)
            {
                c[k] = (c[k] - c[k - 1]) * (1 / (Nodes[k] - Nodes[k - order]));
            }
        }

        for (var order = Degree - 1; order >= 0; order--)
        {
            for (var k = order; k < Degree; k++)
            {
                c[k] -= c[k + 1] * Nodes[order];
            }
        }

        return c[Degree].Length <= LargestTopCoefficientKm ? c : [];
    }
}
