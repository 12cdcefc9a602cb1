using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Orbits.Propagation;

/// <summary>The last stage, from mean elements to a state: J3's long-period terms, Kepler's equation and J2's short-period terms.</summary>
internal readonly partial struct PeriodicGravity
{
    private const double J3OverJ2 = Wgs72.J3 / Wgs72.J2;

    private readonly double _inclination, _sinI, _cosI, _longitudeScale;

    public PeriodicGravity(double inclination)
    {
        _inclination = inclination;
        (_sinI, _cosI) = PortableMath.SinCos(inclination);
        // The floor keeps an inclination of 180 degrees from dividing by zero.
        _longitudeScale = -0.25 * J3OverJ2 * _sinI * (3 + 5 * _cosI) / Math.Max(1 + _cosI, 1.5e-12);
    }

    /// <summary>The most that J3 adds to the eccentricity.</summary>
    public static double EccentricitySwing(double semiLatus) => Math.Abs(0.5 * J3OverJ2 / semiLatus);

    /// <summary>The most that J3 shifts the satellite along its orbit, in radians. It grows without limit toward 180 degrees.</summary>
    public double LongitudeSwing(double eccentricity, double semiLatus) => Math.Abs(_longitudeScale * eccentricity / semiLatus);

    /// <summary>The most that J2 moves the radius by.</summary>
    public static double RadiusSwing(double radius, double semiLatus) => Wgs72.J2 / semiLatus * (1.5 * radius / semiLatus + 0.25);

    public StateVector ToState(in MeanElements mean, double axis, ref PropagationFault? fault)
    {
        // The eccentricity vector, with x toward the node.
        var (sinW, cosW) = PortableMath.SinCos(mean.ArgPerigee);
        var overMeanP = 1 / (axis * (1 - mean.Eccentricity * mean.Eccentricity));
        var ex = mean.Eccentricity * cosW;
        var ey = mean.Eccentricity * sinW - 0.5 * J3OverJ2 * _sinI * overMeanP;
        var (sinE, cosE) = SolveKepler((mean.Anomaly + mean.ArgPerigee + overMeanP * _longitudeScale * ex) % Math.Tau, ex, ey);

        var eSinE = ex * sinE - ey * cosE;
        var beta2 = 1 - (ex * ex + ey * ey);
        var semiLatus = axis * beta2;
        if (semiLatus < 0)
        {
            fault ??= new(PropagationFaultKind.SemiLatusRectum, semiLatus * Wgs72.RadiusKm);
        }

        var beta = Math.Sqrt(beta2);
        var keplerRadius = axis * (1 - (ex * cosE + ey * sinE));
        var sinU = axis / keplerRadius * (sinE - ey - ex * eSinE / (1 + beta));
        var cosU = axis / keplerRadius * (cosE - ex + ey * eSinE / (1 + beta));
        var (sin2U, cos2U) = (2 * sinU * cosU, 1 - 2 * sinU * sinU);

        var cos2I = _cosI * _cosI;
        var (sin2I, legendre) = (1 - cos2I, 3 * cos2I - 1);
        var overP = 0.5 * Wgs72.J2 / semiLatus;
        var overP2 = overP / semiLatus;
        var radius = keplerRadius * (1 - 1.5 * overP2 * beta * legendre) + 0.5 * overP * sin2I * cos2U;
        if (!(radius >= 1))
        {
            fault ??= new(PropagationFaultKind.Radius, radius * Wgs72.RadiusKm);
        }

        var rateScale = overP / (axis * Math.Sqrt(axis));
        var radialSpeed = Math.Sqrt(axis) * eSinE / keplerRadius - rateScale * sin2I * sin2U;
        var transverseSpeed = Math.Sqrt(semiLatus) / keplerRadius + rateScale * (sin2I * cos2U + 1.5 * legendre);
        var (outward, forward) = Directions(
            argLatitude: PortableMath.Atan2(sinU, cosU) - 0.25 * overP2 * (7 * cos2I - 1) * sin2U,
            node: mean.Node + 1.5 * overP2 * _cosI * sin2U,
            inclination: _inclination + 1.5 * overP2 * _cosI * _sinI * cos2U);
        return new StateVector(
            outward * (radius * Wgs72.RadiusKm),
            (outward * radialSpeed + forward * transverseSpeed) * (Wgs72.RadiusKm * Wgs72.Ke / 60));
    }

    // Newton's method for the eccentric anomaly plus the argument of perigee. Capping the step keeps it convergent near e = 1.
    private static (double Sin, double Cos) SolveKepler(double meanArgLatitude, double ex, double ey)
    {
        var angle = meanArgLatitude;
        for (var round = 1; ; round++)
        {
            var (sin, cos) = PortableMath.SinCos(angle);
            var step = (meanArgLatitude - ey * cos + ex * sin - angle) / (1 - ex * cos - ey * sin);
            if (Math.Abs(step) < 1e-12 || round == 10)
            {
                return (sin, cos);
            }

            angle += Math.Clamp(step, -0.95, 0.95);
        }
    }

    private static (Vec3 Outward, Vec3 Forward) Directions(double argLatitude, double node, double inclination)
    {
        var (sinU, cosU) = PortableMath.SinCos(argLatitude);
        var (sinNode, cosNode) = PortableMath.SinCos(node);
        var (sinI, cosI) = PortableMath.SinCos(inclination);
        var toNode = new Vec3(cosNode, sinNode, 0);
        var toApex = new Vec3(-sinNode * cosI, cosNode * cosI, sinI);
        return (toApex * sinU + toNode * cosU, toApex * cosU - toNode * sinU);
    }
}
