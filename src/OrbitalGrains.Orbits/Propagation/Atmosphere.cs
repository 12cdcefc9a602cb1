namespace OrbitalGrains.Orbits.Propagation;

/// <summary>The power-law atmosphere, and the drag terms that every regime takes. Symbols are Spacetrack Report 3's.</summary>
internal readonly struct Atmosphere
{
    public Atmosphere(in MeanElements epoch, double bStar)
    {
        var e = epoch.Eccentricity;
        var cos = PortableMath.Cos(epoch.Inclination);
        var legendre = 3 * cos * cos - 1;
        Axis = Wgs72.SemiMajorAxis(epoch.Motion);
        PerigeeKm = (Axis * (1 - e) - 1) * Wgs72.RadiusKm;

        // The density's reference height is 78 km, and is lowered under a perigee that comes near it.
        var referenceKm = Math.Clamp(PerigeeKm - 78, 20, 78);
        S = 1 + referenceKm / Wgs72.RadiusKm;
        Xi = 1 / (Axis - S);
        Eta = Axis * e * Xi;
        Density = PortableMath.Square(PortableMath.Square((120 - referenceKm) / Wgs72.RadiusKm * Xi));

        var eta2 = Eta * Eta;
        var eEta = e * Eta;
        var psi2 = Math.Abs(1 - eta2);
        var scale = Density / (PortableMath.Cube(psi2) * Math.Sqrt(psi2));
        C1 = bStar * scale * epoch.Motion * (Axis * (1 + 1.5 * eta2 + eEta * (4 + eta2))
            + 0.375 * Wgs72.J2 * Xi / psi2 * legendre * (8 + 3 * eta2 * (8 + eta2)));

        var eccentricityScale = 2 * scale * Axis * (1 - e * e);
        var oblateness = -3 * legendre * (1 - 2 * eEta + eta2 * (1.5 - 0.5 * eEta))
            + 0.75 * (1 - cos * cos) * (2 * eta2 - eEta * (1 + eta2)) * PortableMath.Cos(2 * epoch.ArgPerigee);
        C4 = eccentricityScale * epoch.Motion
            * (Eta * (2 + 0.5 * eta2) + e * (0.5 + 2 * eta2) - Wgs72.J2 * Xi / (Axis * psi2) * oblateness);
        C5 = eccentricityScale * (1 + 2.75 * (eta2 + eEta) + eEta * eta2);
    }

    public double Axis { get; }

    public double PerigeeKm { get; }

    public double S { get; }

    public double Xi { get; }

    public double Eta { get; }

    /// <summary>(q0 - s)^4 xi^4.</summary>
    public double Density { get; }

    public double C1 { get; }

    public double C4 { get; }

    public double C5 { get; }
}
