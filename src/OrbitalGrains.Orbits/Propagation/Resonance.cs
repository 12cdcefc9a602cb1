namespace OrbitalGrains.Orbits.Propagation;

/// <summary>
/// An orbit of a day or of half a day meets the same bumps of the Earth's field again and again, and they pump its mean motion.
/// That is integrated from the epoch in fixed steps, so the answer does not depend on what was asked before.
/// </summary>
internal sealed class Resonance
{
    private const double EarthTurnRate = 4.37526908801129966e-3;
    private const double StepMinutes = 720;
    private const int StepsPerCheckpoint = 16;

    private readonly ResonanceTerm[] _terms;
    private readonly int _revsPerDay, _perigeeMultiple;
    private readonly double _gmstAtEpoch, _argPerigeeAtEpoch, _argPerigeeRate, _longitudeDrift;
    private readonly List<State> _forward, _backward;

    private Resonance(
        in MeanElements epoch, double gmst, double argPerigeeRate, (double Anomaly, double ArgPerigee, double Node) rates, int revsPerDay)
    {
        _revsPerDay = revsPerDay;
        (_terms, _perigeeMultiple) = revsPerDay == 1 ? (ResonanceTerm.Synchronous(epoch), 1) : (ResonanceTerm.HalfDay(epoch), 0);
        (_gmstAtEpoch, _argPerigeeAtEpoch, _argPerigeeRate) = (gmst, epoch.ArgPerigee, argPerigeeRate);
        _longitudeDrift = rates.Anomaly + LongitudeLessAnomaly(rates.ArgPerigee, rates.Node, EarthTurnRate) - epoch.Motion;
        var start = new State((epoch.Anomaly + LongitudeLessAnomaly(epoch.ArgPerigee, epoch.Node, gmst)) % Math.Tau, epoch.Motion);
        (_forward, _backward) = ([start], [start]);
    }

    /// <summary>Null for an orbit that is not resonant.</summary>
    /// <param name="argPerigeeRate">The rate from the Earth's gravity alone.</param>
    /// <param name="rates">The rates from the Earth, the Sun and the Moon together.</param>
    public static Resonance? Of(
        in MeanElements epoch, double gmst, double argPerigeeRate, (double Anomaly, double ArgPerigee, double Node) rates) => epoch switch
        {
            { Motion: > 0.0034906585 and < 0.0052359877 } => new(epoch, gmst, argPerigeeRate, rates, revsPerDay: 1),
            { Motion: >= 8.26e-3 and <= 9.24e-3, Eccentricity: >= 0.5 } => new(epoch, gmst, argPerigeeRate, rates, revsPerDay: 2),
            _ => null,
        };

    public void Apply(ref MeanElements mean, double minutes)
    {
        var state = StateAt(minutes);
        var gmst = (_gmstAtEpoch + minutes * EarthTurnRate) % Math.Tau;
        mean.Motion = state.Motion;
        mean.Anomaly = state.Longitude - LongitudeLessAnomaly(mean.ArgPerigee, mean.Node, gmst);
    }

    public Bounds MotionOver(Bounds minutes)
    {
        // The factor leaves room for the second-order term of each step.
        var fastestChange = 2 * _terms.Sum(term => Math.Abs(term.Amplitude));
        return ((Bounds)StateAt(minutes.Middle).Motion).Widen(fastestChange * minutes.HalfWidth);
    }

    private double LongitudeLessAnomaly(double argPerigee, double node, double gmst) =>
        _perigeeMultiple * argPerigee + _revsPerDay * (node - gmst);

    private State StateAt(double minutes)
    {
        var (checkpoints, step) = minutes > 0 ? (_forward, StepMinutes) : (_backward, -StepMinutes);
        var steps = (int)(minutes / step);
        var done = Math.Min(steps / StepsPerCheckpoint, checkpoints.Count - 1) * StepsPerCheckpoint;
        var state = checkpoints[done / StepsPerCheckpoint];
        while (done < steps)
        {
            state = Advance(state, done * step, step);
            if (++done == checkpoints.Count * StepsPerCheckpoint)
            {
                checkpoints.Add(state);
            }
        }

        return Advance(state, steps * step, minutes - steps * step);
    }

    private State Advance(State state, double fromMinutes, double byMinutes)
    {
        var argPerigee = _argPerigeeAtEpoch + _argPerigeeRate * fromMinutes;
        var (motionRate, slope) = (0.0, 0.0);
        foreach (var term in _terms)
        {
            var (sin, cos) = PortableMath.SinCos(term.PerigeeMultiple * argPerigee + term.LongitudeMultiple * state.Longitude - term.Phase);
            motionRate += term.Amplitude * sin;
            slope += term.LongitudeMultiple * term.Amplitude * cos;
        }

        var longitudeRate = state.Motion + _longitudeDrift;
        var halfSquare = 0.5 * byMinutes * byMinutes;
        return new State(
            state.Longitude + longitudeRate * byMinutes + motionRate * halfSquare,
            state.Motion + motionRate * byMinutes + slope * longitudeRate * halfSquare);
    }

    private readonly record struct State(double Longitude, double Motion);
}
