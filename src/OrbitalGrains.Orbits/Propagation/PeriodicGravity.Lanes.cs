using System.Runtime.CompilerServices;
using OrbitalGrains.Orbits.Propagation.Lanes;

namespace OrbitalGrains.Orbits.Propagation;

// ToState in lanes. J2's small corrections turn the sines and cosines that are at hand, which saves the arctangent.
internal readonly partial struct PeriodicGravity
{
    /// <summary>A lane this near to a fault becomes NaN, so that rounding never decides whether there is one.</summary>
    public const double FaultMargin = 1e-7;

    // Newton's method doubles the digits, so a step this small is the last.
    private const double LastStepRad = 1e-6;

    [MethodImpl(Stage.Compilation)]
    public void Apply<T>(Span<OrbitLanes<T>> orbits)
        where T : unmanaged, ILanes<T>
    {
        foreach (ref var orbit in orbits)
        {
            AddLongPeriodTerms(ref orbit);
        }

        for (var moved = true; moved;)
        {
            foreach (ref var orbit in orbits)
            {
                orbit.Eccentric.Resolve();
            }

            moved = false;
            foreach (ref var orbit in orbits)
            {
                moved |= StepKepler(ref orbit);
            }
        }

        foreach (ref var orbit in orbits)
        {
            PlaceOnEllipse(ref orbit);
        }

        var speedUnitKmS = Wgs72.RadiusKm * Wgs72.Ke / 60;
        foreach (ref var orbit in orbits)
        {
            AddShortPeriodTerms(ref orbit, speedUnitKmS);
        }

        foreach (ref var orbit in orbits)
        {
            orbit.Node.Resolve();
        }
    }

    // A lane that has converged stays put, so further rounds for the sake of others leave it as it is.
    [MethodImpl(Stage.Compilation)]
    private static bool StepKepler<T>(ref OrbitLanes<T> orbit)
        where T : unmanaged, ILanes<T>
    {
        ref var angle = ref orbit.Eccentric;
        orbit.Step = (orbit.MeanArgLatitude - angle.Rad - orbit.Ey * angle.Cos + orbit.Ex * angle.Sin)
            / (1 - orbit.Ex * angle.Cos - orbit.Ey * angle.Sin);
        var size = T.Abs(orbit.Step);
        angle.Rad = T.IfLess(LastStepRad, size, angle.Rad + orbit.Step, angle.Rad);
        return T.AnyLess(LastStepRad, size);
    }

    [MethodImpl(Stage.Compilation)]
    private static void PlaceOnEllipse<T>(ref OrbitLanes<T> orbit)
        where T : unmanaged, ILanes<T>
    {
        orbit.Eccentric.Nudge(orbit.Step);
        var (sinE, cosE, ex, ey) = (orbit.Eccentric.Sin, orbit.Eccentric.Cos, orbit.Ex, orbit.Ey);
        orbit.ESinE = ex * sinE - ey * cosE;
        orbit.Beta = T.Sqrt(1 - (ex * ex + ey * ey));
        orbit.RadiusShare = 1 - (ex * cosE + ey * sinE);
        var overShare = 1 / orbit.RadiusShare;
        var lag = orbit.ESinE / (1 + orbit.Beta);
        orbit.ArgLatitude.Sin = overShare * (sinE - ey - ex * lag);
        orbit.ArgLatitude.Cos = overShare * (cosE - ex + ey * lag);
    }

    [MethodImpl(Stage.Compilation)]
    private void AddLongPeriodTerms<T>(ref OrbitLanes<T> orbit)
        where T : unmanaged, ILanes<T>
    {
        var overMeanP = 1 / (orbit.Axis * (1 - orbit.Eccentricity * orbit.Eccentricity));
        orbit.Ex = orbit.Eccentricity * orbit.ArgPerigee.Cos;
        orbit.Ey = orbit.Eccentricity * orbit.ArgPerigee.Sin - 0.5 * J3OverJ2 * _sinI * overMeanP;

        // Toward an inclination of 180 degrees this term grows without limit, and takes rounding errors with it.
        var swing = overMeanP * _longitudeScale;
        orbit.MeanArgLatitude = orbit.Anomaly.Rad + orbit.ArgPerigee.Rad + T.IfLess(T.Abs(swing), 1, swing * orbit.Ex, double.NaN);
        orbit.Eccentric.Rad = orbit.MeanArgLatitude;
    }

    [MethodImpl(Stage.Compilation)]
    private void AddShortPeriodTerms<T>(ref OrbitLanes<T> orbit, double speedUnitKmS)
        where T : unmanaged, ILanes<T>
    {
        var cos2I = _cosI * _cosI;
        var (sin2I, legendre) = (1 - cos2I, 3 * cos2I - 1);
        var twiceSinU = orbit.ArgLatitude.Sin + orbit.ArgLatitude.Sin;
        var sin2U = twiceSinU * orbit.ArgLatitude.Cos;
        var cos2U = 1 - twiceSinU * orbit.ArgLatitude.Sin;
        var overSemiLatus = 1 / (orbit.Axis * orbit.Beta * orbit.Beta);
        var overP = 0.5 * Wgs72.J2 * overSemiLatus;
        var overP2 = overP * overSemiLatus;
        var radius = orbit.Axis * orbit.RadiusShare * (1 - 1.5 * legendre * overP2 * orbit.Beta) + 0.5 * sin2I * overP * cos2U;
        orbit.RadiusKm = T.IfLess(1 + FaultMargin, radius, radius * Wgs72.RadiusKm, double.NaN);

        var speedKmS = speedUnitKmS / (T.Sqrt(orbit.Axis) * orbit.RadiusShare);
        var rateScale = overP2 * orbit.Beta * orbit.Beta * orbit.RadiusShare;
        orbit.RadialSpeedKmS = speedKmS * (orbit.ESinE - rateScale * sin2I * sin2U);
        orbit.TransverseSpeedKmS = speedKmS * (orbit.Beta + rateScale * (sin2I * cos2U + 1.5 * legendre));

        orbit.ArgLatitude.Nudge(-0.25 * (7 * cos2I - 1) * overP2 * sin2U);
        orbit.Node.Rad += 1.5 * _cosI * overP2 * sin2U;
        orbit.Inclination.Sin = _sinI;
        orbit.Inclination.Cos = _cosI;
        orbit.Inclination.Nudge(1.5 * _cosI * _sinI * overP2 * cos2U);
    }
}
