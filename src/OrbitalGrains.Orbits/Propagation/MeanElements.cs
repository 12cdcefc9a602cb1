using OrbitalGrains.Orbits.Elements;

namespace OrbitalGrains.Orbits.Propagation;

/// <summary>Brouwer mean elements, in radians and minutes. Each stage of the model adds its share to them.</summary>
internal record struct MeanElements(double Motion, double Eccentricity, double Inclination, double Node, double ArgPerigee, double Anomaly)
{
    public static MeanElements AtEpoch(ElementSet elements)
    {
        var inclination = double.DegreesToRadians(elements.InclinationDeg);
        return new MeanElements(
            BrouwerMotion(elements.MeanMotionRevPerDay * Math.Tau / 1440, elements.Eccentricity, inclination),
            elements.Eccentricity,
            inclination,
            double.DegreesToRadians(elements.RaanDeg),
            double.DegreesToRadians(elements.ArgPerigeeDeg),
            double.DegreesToRadians(elements.MeanAnomalyDeg));
    }

    // An element set holds Kozai's mean motion, which has a part of J2 folded into it.
    private static double BrouwerMotion(double kozaiMotion, double eccentricity, double inclination)
    {
        var cos = PortableMath.Cos(inclination);
        var beta2 = 1 - eccentricity * eccentricity;
        var oblateness = 0.75 * Wgs72.J2 * (3 * cos * cos - 1) / (Math.Sqrt(beta2) * beta2);
        var firstAxis = Wgs72.SemiMajorAxis(kozaiMotion);
        var delta = oblateness / (firstAxis * firstAxis);
        var axis = firstAxis * (1 - delta * delta - delta * (1.0 / 3 + 134 * delta * delta / 81));
        return kozaiMotion / (1 + oblateness / (axis * axis));
    }
}
