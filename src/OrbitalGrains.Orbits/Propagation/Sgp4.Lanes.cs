using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrbitalGrains.Orbits.Propagation.Lanes;

namespace OrbitalGrains.Orbits.Propagation;

// The near-Earth branch of Evaluate, for many times at once. No lane's result depends on what the other lanes hold.
public sealed partial class Sgp4
{
    // A stage is one long chain of dependent operations. Run on several vectors in a row, the chains overlap in the processor.
    private const int VectorsAtOnce = 8;

    // A lane outside these limits becomes NaN. Inside them Kepler's equation converges and rounding costs under a few centimetres.
    private const double LeastLaneAxis = 0.9;
    private const double MostLaneAxis = 4;
    private const double MostLaneEccentricity = 0.5;
    private const double MostLaneAngleRad = 1e6;

    /// <summary>
    /// The state at each offset, with the same bits at every width. It is missing wherever only <see cref="Evaluate"/> can tell:
    /// in deep space, at a fault or near one, and where drag's series have diverged.
    /// </summary>
    internal void EvaluateInLanes(LaneWidth width, double startMinutes, ReadOnlySpan<double> offsetsS, Span<StateVector> states)
    {
        if (_deepSpace is not null)
        {
            states.Fill(StateVector.Missing);
            return;
        }

        switch (width)
        {
            case LaneWidth.Vector512:
                EvaluateIn<Lanes512>(startMinutes, offsetsS, states);
                break;
            case LaneWidth.Vector256:
                EvaluateIn<Lanes256>(startMinutes, offsetsS, states);
                break;
            case LaneWidth.Vector128:
                EvaluateIn<Lanes128>(startMinutes, offsetsS, states);
                break;
            default:
                EvaluateIn<Lanes64>(startMinutes, offsetsS, states);
                break;
        }
    }

    [MethodImpl(Stage.Compilation)]
    private void EvaluateIn<T>(double startMinutes, ReadOnlySpan<double> offsetsS, Span<StateVector> states)
        where T : unmanaged, ILanes<T>
    {
        var lanes = OrbitLanes<T>.Count;
        Span<OrbitLanes<T>> room = stackalloc OrbitLanes<T>[Math.Min(VectorsAtOnce, (offsetsS.Length + lanes - 1) / lanes)];
        Span<T> times = stackalloc T[room.Length];
        for (var first = 0; first < offsetsS.Length; first += room.Length * lanes)
        {
            // Spare lanes of the last vector run on whatever time they hold, and are not read.
            var count = Math.Min(room.Length * lanes, offsetsS.Length - first);
            offsetsS.Slice(first, count).CopyTo(MemoryMarshal.Cast<T, double>(times));
            var orbits = room[..((count + lanes - 1) / lanes)];
            for (var k = 0; k < orbits.Length; k++)
            {
                Drift(ref orbits[k], startMinutes + times[k] / 60);
            }

            foreach (ref var orbit in orbits)
            {
                ShiftPerigee(ref orbit);
            }

            foreach (ref var orbit in orbits)
            {
                Sink(ref orbit);
            }

            _periodics.Apply(orbits);
            for (var k = 0; k < orbits.Length; k++)
            {
                orbits[k].CopyTo(states[(first + k * lanes)..]);
            }
        }
    }

    [MethodImpl(Stage.Compilation)]
    private void Drift<T>(ref OrbitLanes<T> orbit, T t)
        where T : unmanaged, ILanes<T>
    {
        orbit.Minutes = t;
        orbit.Anomaly.Rad = _epoch.Anomaly + _gravity.AnomalyRate * t;
        orbit.ArgPerigee.Rad = _epoch.ArgPerigee + _gravity.ArgPerigeeRate * t;
        orbit.Node.Rad = _epoch.Node + (_gravity.NodeRate * t + _nodeDrag * t * t);
        orbit.Anomaly.Resolve();
    }

    [MethodImpl(Stage.Compilation)]
    private void ShiftPerigee<T>(ref OrbitLanes<T> orbit)
        where T : unmanaged, ILanes<T>
    {
        var shift = _nearEarth.AnomalyShiftOf(orbit.Minutes, orbit.Anomaly.Cos);
        orbit.Anomaly.Rad += shift;
        orbit.ArgPerigee.Rad -= shift;
        orbit.Anomaly.Resolve();
        orbit.ArgPerigee.Resolve();
    }

    [MethodImpl(Stage.Compilation)]
    private void Sink<T>(ref OrbitLanes<T> orbit)
        where T : unmanaged, ILanes<T>
    {
        var t = orbit.Minutes;
        var drag = _nearEarth.EffectsOf(t, orbit.Anomaly.Sin);
        var shrink = 1 - _axisLossRate * t - drag.AxisLoss;
        var axis = _axis * (shrink * shrink);
        var eccentricity = _epoch.Eccentricity - drag.EccentricityLoss - _eccentricityLossRate * t;
        orbit.Anomaly.Rad += _epoch.Motion * (1.5 * _axisLossRate * t * t + drag.Lead);
        orbit.Eccentricity = T.IfLess(eccentricity, EccentricityFloor, EccentricityFloor, eccentricity);

        var angles = T.Abs(orbit.Anomaly.Rad) + T.Abs(orbit.ArgPerigee.Rad) + T.Abs(orbit.Node.Rad);
        axis = T.IfLess(LeastLaneAxis, axis, T.IfLess(axis, MostLaneAxis, axis, double.NaN), double.NaN);
        axis = T.IfLess(LowestEccentricity + PeriodicGravity.FaultMargin, eccentricity, axis, double.NaN);
        axis = T.IfLess(eccentricity, MostLaneEccentricity, axis, double.NaN);
        orbit.Axis = T.IfLess(angles, MostLaneAngleRad, axis, double.NaN);
    }
}
