namespace OrbitalGrains.Orbits.Propagation;

/// <summary>The steady drift that J2 and J4 give the three angles, in radians a minute.</summary>
internal readonly struct SecularGravity
{
    public SecularGravity(in MeanElements epoch)
    {
        var cos = PortableMath.Cos(epoch.Inclination);
        var cos2 = cos * cos;
        var cos4 = cos2 * cos2;
        var beta2 = 1 - epoch.Eccentricity * epoch.Eccentricity;
        var beta = Math.Sqrt(beta2);
        var semiLatus = Wgs72.SemiMajorAxis(epoch.Motion) * beta2;
        var overP2 = 1 / (semiLatus * semiLatus);
        var j2 = 1.5 * Wgs72.J2 * overP2 * epoch.Motion;
        var j2Squared = 0.5 * j2 * Wgs72.J2 * overP2;
        var j4 = -0.46875 * Wgs72.J4 * overP2 * overP2 * epoch.Motion;

        AnomalyRate = epoch.Motion + 0.5 * j2 * beta * (3 * cos2 - 1) + 0.0625 * j2Squared * beta * (13 - 78 * cos2 + 137 * cos4);
        ArgPerigeeRate = -0.5 * j2 * (1 - 5 * cos2) + 0.0625 * j2Squared * (7 - 114 * cos2 + 395 * cos4) + j4 * (3 - 36 * cos2 + 49 * cos4);
        FirstOrderNodeRate = -j2 * cos;
        NodeRate = FirstOrderNodeRate + (0.5 * j2Squared * (4 - 19 * cos2) + 2 * j4 * (3 - 7 * cos2)) * cos;
    }

    public double AnomalyRate { get; }

    public double ArgPerigeeRate { get; }

    public double NodeRate { get; }

    public double FirstOrderNodeRate { get; }
}
