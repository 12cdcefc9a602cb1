using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Orbits.Propagation.Lanes;

/// <summary>One satellite at a different time in each lane, on its way through SGP4's stages. In Earth radii and minutes.</summary>
internal struct OrbitLanes<T>
    where T : unmanaged, ILanes<T>
{
    public T Minutes, Axis, Eccentricity;
    public Angle<T> Anomaly, ArgPerigee, Node;

    // Kepler's equation: the eccentricity vector, the mean and the eccentric argument of latitude, and Newton's next step.
    public T Ex, Ey, MeanArgLatitude, Step;
    public Angle<T> Eccentric;

    // On the ellipse: e sin E, the root of 1 - e², and the radius as a share of the axis.
    public T ESinE, Beta, RadiusShare;
    public Angle<T> ArgLatitude, Inclination;
    public T RadiusKm, RadialSpeedKmS, TransverseSpeedKmS;

    public static int Count => Unsafe.SizeOf<T>() / sizeof(double);

    /// <summary>Writes the states of the first lanes, as many as there is room for.</summary>
    [MethodImpl(Stage.Compilation)]
    public readonly void CopyTo(Span<StateVector> states)
    {
        var apexX = (0 - Node.Sin) * Inclination.Cos;
        var apexY = Node.Cos * Inclination.Cos;

        // The position and the velocity in the orbit's plane, toward the node and toward the apex.
        var p = RadiusKm * ArgLatitude.Cos;
        var q = RadiusKm * ArgLatitude.Sin;
        var vp = RadialSpeedKmS * ArgLatitude.Cos - TransverseSpeedKmS * ArgLatitude.Sin;
        var vq = RadialSpeedKmS * ArgLatitude.Sin + TransverseSpeedKmS * ArgLatitude.Cos;
        ReadOnlySpan<T> parts =
        [
            Node.Cos * p + apexX * q, Node.Sin * p + apexY * q, Inclination.Sin * q,
            Node.Cos * vp + apexX * vq, Node.Sin * vp + apexY * vq, Inclination.Sin * vq,
        ];
        var all = MemoryMarshal.Cast<T, double>(parts);
        for (var lane = 0; lane < Count && lane < states.Length; lane++)
        {
            states[lane] = new StateVector(
                new Vec3(all[lane], all[Count + lane], all[2 * Count + lane]),
                new Vec3(all[3 * Count + lane], all[4 * Count + lane], all[5 * Count + lane]));
        }
    }
}
