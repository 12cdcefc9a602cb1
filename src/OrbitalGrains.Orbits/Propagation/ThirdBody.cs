namespace OrbitalGrains.Orbits.Propagation;

/// <summary>A change to the elements in Brouwer's variables: e, i, l, g + h cos i, and h sin i.</summary>
internal readonly record struct Perturbation(double Eccentricity, double Inclination, double Anomaly, double Perigee, double Node)
{
    public static Perturbation operator +(Perturbation a, Perturbation b) => new(
        a.Eccentricity + b.Eccentricity, a.Inclination + b.Inclination, a.Anomaly + b.Anomaly, a.Perigee + b.Perigee, a.Node + b.Node);

    public static Perturbation operator *(Perturbation a, double k) =>
        new(a.Eccentricity * k, a.Inclination * k, a.Anomaly * k, a.Perigee * k, a.Node * k);
}

/// <summary>The pull of the Sun or of the Moon on one orbit. The numbered symbols are those of Spacetrack Report 3.</summary>
internal sealed class ThirdBody
{
    private const double SinObliquity = 0.39785416;
    private const double CosObliquity = 0.91744867;

    private readonly BodyOrbit _body;
    private readonly Perturbation _byF2, _byF3, _bySinF;

    private ThirdBody(in MeanElements epoch, BodyOrbit body)
    {
        _body = body;
        var (sinI, cosI) = PortableMath.SinCos(epoch.Inclination);
        var (sinW, cosW) = PortableMath.SinCos(epoch.ArgPerigee);
        var e2 = epoch.Eccentricity * epoch.Eccentricity;
        var beta2 = 1 - e2;
        var (g, i, h) = (body.ArgPerigee, body.Inclination, body.NodeGap);

        // Direction cosines between the body's orbit and the satellite's.
        var a1 = g.Cos * h.Cos + g.Sin * i.Cos * h.Sin;
        var a3 = -g.Sin * h.Cos + g.Cos * i.Cos * h.Sin;
        var a7 = -g.Cos * h.Sin + g.Sin * i.Cos * h.Cos;
        var a9 = g.Sin * h.Sin + g.Cos * i.Cos * h.Cos;
        var (a8, a10) = (g.Sin * i.Sin, g.Cos * i.Sin);
        var (a2, a5) = (cosI * a7 + sinI * a8, -sinI * a7 + cosI * a8);
        var (a4, a6) = (cosI * a9 + sinI * a10, -sinI * a9 + cosI * a10);
        var (x1, x3) = (a1 * cosW + a2 * sinW, -a1 * sinW + a2 * cosW);
        var (x2, x4) = (a3 * cosW + a4 * sinW, -a3 * sinW + a4 * cosW);
        var (x5, x6, x7, x8) = (a5 * sinW, a6 * sinW, a5 * cosW, a6 * cosW);

        var z31 = 12 * x1 * x1 - 3 * x3 * x3;
        var z32 = 24 * x1 * x2 - 6 * x3 * x4;
        var z33 = 12 * x2 * x2 - 3 * x4 * x4;
        var z1 = 2 * (3 * (a1 * a1 + a2 * a2) + z31 * e2) + beta2 * z31;
        var z2 = 2 * (6 * (a1 * a3 + a2 * a4) + z32 * e2) + beta2 * z32;
        var z3 = 2 * (3 * (a3 * a3 + a4 * a4) + z33 * e2) + beta2 * z33;
        var z11 = -6 * a1 * a5 + e2 * (-24 * x1 * x7 - 6 * x3 * x5);
        var z12 = -6 * (a1 * a6 + a3 * a5) + e2 * (-24 * (x2 * x7 + x1 * x8) - 6 * (x3 * x6 + x4 * x5));
        var z13 = -6 * a3 * a6 + e2 * (-24 * x2 * x8 - 6 * x4 * x6);
        var z21 = 6 * a2 * a5 + e2 * (24 * x1 * x5 - 6 * x3 * x7);
        var z22 = 6 * (a4 * a5 + a2 * a6) + e2 * (24 * (x2 * x5 + x1 * x6) - 6 * (x4 * x7 + x3 * x8));
        var z23 = 6 * a4 * a6 + e2 * (24 * x2 * x6 - 6 * x4 * x8);

        var s3 = body.Strength / epoch.Motion;
        var s2 = -0.5 * s3 / Math.Sqrt(beta2);
        var s4 = s3 * Math.Sqrt(beta2);
        var s1 = -15 * epoch.Eccentricity * s4;
        var (s5, s6, s7) = (x1 * x3 + x2 * x4, x2 * x3 + x1 * x4, x2 * x4 - x1 * x3);

        Rates = new Perturbation(s1 * s5, s2 * (z11 + z13), -s3 * (z1 + z3 - 14 - 6 * e2), s4 * (z31 + z33 - 6), -s2 * (z21 + z23))
            * body.Motion;
        MaxDriftRate = 20 * s3 * body.Motion;
        _byF2 = new Perturbation(s1 * s6, s2 * z12, -s3 * z2, s4 * z32, -s2 * z22) * 2;
        _byF3 = new Perturbation(s1 * s7, s2 * (z13 - z11), -s3 * (z3 - z1), s4 * (z33 - z31), -s2 * (z23 - z21)) * 2;
        _bySinF = new Perturbation(0, 0, 2 * s3 * (21 + 9 * e2), -18 * s4, 0) * body.Eccentricity;
    }

    /// <summary>The secular change in a minute.</summary>
    public Perturbation Rates { get; }

    /// <summary>A bound on what the body adds to the satellite's turning, in radians a minute. It matters at the Moon's distance.</summary>
    public double MaxDriftRate { get; }

    /// <summary>The most that <see cref="Periodics"/> changes the eccentricity by.</summary>
    public double EccentricitySwing => 0.25 * double.Hypot(_byF2.Eccentricity, _byF3.Eccentricity);

    /// <param name="day">Days from 1900 January 0.5 to the epoch.</param>
    public static ThirdBody Sun(in MeanElements epoch, double day) => new(epoch, new BodyOrbit(
        Strength: 2.9864797e-6,
        Motion: 1.19459e-5,
        Eccentricity: 0.01675,
        Anomaly: (6.2565837 + 0.017201977 * day) % Math.Tau,
        ArgPerigee: (-0.98088458, 0.1945905),
        Inclination: (SinObliquity, CosObliquity),
        NodeGap: PortableMath.SinCos(epoch.Node)));

    /// <param name="day">Days from 1900 January 0.5 to the epoch.</param>
    public static ThirdBody Moon(in MeanElements epoch, double day)
    {
        // The Moon's node turns along the ecliptic; its orbit is wanted against the equator.
        var eclipticNode = (4.5236020 - 9.2422029e-4 * day) % Math.Tau;
        var (sinN, cosN) = PortableMath.SinCos(eclipticNode);
        var cosI = 0.91375164 - 0.03568096 * cosN;
        var sinI = Math.Sqrt(1 - cosI * cosI);
        var sinH = 0.089683511 * sinN / sinI;
        var cosH = Math.Sqrt(1 - sinH * sinH);
        var perigeeLongitude = 5.8351514 + 0.0019443680 * day;
        var betweenNodes = PortableMath.Atan2(SinObliquity * sinN / sinI, cosH * cosN + CosObliquity * sinH * sinN);
        var (sinNode, cosNode) = PortableMath.SinCos(epoch.Node);
        return new ThirdBody(epoch, new BodyOrbit(
            Strength: 4.7968065e-7,
            Motion: 1.5835218e-4,
            Eccentricity: 0.05490,
            Anomaly: (4.7199672 + 0.22997150 * day - perigeeLongitude) % Math.Tau,
            ArgPerigee: PortableMath.SinCos(perigeeLongitude + betweenNodes - eclipticNode),
            Inclination: (sinI, cosI),
            NodeGap: (sinNode * cosH - cosNode * sinH, cosH * cosNode + sinH * sinNode)));
    }

    public Perturbation Periodics(double minutes)
    {
        var anomaly = _body.Anomaly + _body.Motion * minutes;
        var (sinF, cosF) = PortableMath.SinCos(anomaly + 2 * _body.Eccentricity * PortableMath.Sin(anomaly));
        return _byF2 * (0.5 * sinF * sinF - 0.25) + _byF3 * (-0.5 * sinF * cosF) + _bySinF * sinF;
    }

    /// <param name="NodeGap">The satellite's node less the body's.</param>
    private readonly record struct BodyOrbit(
        double Strength,
        double Motion,
        double Eccentricity,
        double Anomaly,
        (double Sin, double Cos) ArgPerigee,
        (double Sin, double Cos) Inclination,
        (double Sin, double Cos) NodeGap);
}
