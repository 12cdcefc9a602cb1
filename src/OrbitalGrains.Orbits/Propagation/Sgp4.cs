using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Orbits.Propagation;

/// <summary>A position and a velocity in TEME, SGP4's frame: the true equator and the mean equinox of the date.</summary>
public readonly record struct StateVector(Vec3 PositionTemeKm, Vec3 VelocityTemeKmS)
{
    internal static StateVector Missing => new(new(double.NaN, double.NaN, double.NaN), new(double.NaN, double.NaN, double.NaN));

    internal bool IsMissing => double.IsNaN(PositionTemeKm.X);
}

/// <summary>
/// SGP4 and SDP4 from Spacetrack Report 3, as revised in AIAA 2006-6753 (improved mode, WGS-72).
/// Results do not depend on the order of calls. Not thread-safe.
/// </summary>
public sealed partial class Sgp4
{
    private const double LowestEccentricity = -0.001;
    private const double EccentricityFloor = 1e-6;

    private readonly DateTimeOffset _epochTime;
    private readonly MeanElements _epoch;
    private readonly SecularGravity _gravity;
    private readonly PeriodicGravity _periodics;
    private readonly double _axis, _axisLossRate, _eccentricityLossRate, _nodeDrag;
    private readonly NearEarthDrag _nearEarth;
    private readonly DeepSpace? _deepSpace;

    /// <summary>Works out the coefficients of one element set.</summary>
    public Sgp4(ElementSet elements)
    {
        _epochTime = elements.Epoch;
        _epoch = MeanElements.AtEpoch(elements);
        _gravity = new SecularGravity(_epoch);
        _periodics = new PeriodicGravity(_epoch.Inclination);
        var air = new Atmosphere(_epoch, elements.BStar);
        _axis = air.Axis;
        _axisLossRate = air.C1;
        _eccentricityLossRate = elements.BStar * air.C4;
        _nodeDrag = 3.5 * (1 - _epoch.Eccentricity * _epoch.Eccentricity) * _gravity.FirstOrderNodeRate * air.C1;
        if (Math.Tau / _epoch.Motion >= DeepSpace.ShortestPeriodMinutes)
        {
            _deepSpace = new DeepSpace(_epoch, _gravity, elements.Epoch);
        }
        else if (air.PerigeeKm >= NearEarthDrag.LowestPerigeeKm)
        {
            _nearEarth = new NearEarthDrag(_epoch, air, elements.BStar);
        }
    }

    /// <summary>The state at a time.</summary>
    /// <exception cref="PropagationException">The model does not hold at that time.</exception>
    public StateVector Propagate(DateTimeOffset time) => Propagate(MinutesTo(time));

    /// <summary>The state so many minutes after the elements' epoch, or before it.</summary>
    /// <exception cref="PropagationException">The model does not hold at that time.</exception>
    public StateVector Propagate(double minutesSinceEpoch)
    {
        if (!double.IsFinite(minutesSinceEpoch))
        {
            throw new ArgumentOutOfRangeException(nameof(minutesSinceEpoch), minutesSinceEpoch, "The time must be finite.");
        }

        var state = Evaluate(minutesSinceEpoch, out var fault);
        return fault is null ? state : throw new PropagationException(fault.Value, minutesSinceEpoch);
    }

    internal double MinutesTo(DateTimeOffset time) => (time - _epochTime).TotalMinutes;

    /// <summary>Runs the equations to their end, and tells the first fault on the way. After one, the state may not be finite.</summary>
    internal StateVector Evaluate(double t, out PropagationFault? fault)
    {
        fault = null;
        var mean = _epoch;
        mean.Anomaly += _gravity.AnomalyRate * t;
        mean.ArgPerigee += _gravity.ArgPerigeeRate * t;
        mean.Node += _gravity.NodeRate * t + _nodeDrag * t * t;

        var axis = _axis;
        if (_deepSpace is null)
        {
            var shift = _nearEarth.AnomalyShift(t, mean.Anomaly);
            mean.Anomaly += shift;
            mean.ArgPerigee -= shift;
            mean.Eccentricity -= _nearEarth.EccentricityLoss(mean.Anomaly);
        }
        else
        {
            _deepSpace.AddSecular(ref mean, t);
            axis = Wgs72.SemiMajorAxis(mean.Motion);
        }

        var shrink = 1 - _axisLossRate * t - _nearEarth.AxisLoss(t);
        axis *= shrink * shrink;
        mean.Eccentricity -= _eccentricityLossRate * t;
        mean.Anomaly += _epoch.Motion * (1.5 * _axisLossRate * t * t + _nearEarth.Lead(t));
        if (!(mean.Motion > 0))
        {
            fault = new(PropagationFaultKind.MeanMotion, mean.Motion);
        }
        else if (mean.Eccentricity is not (>= LowestEccentricity and < 1))
        {
            fault = new(PropagationFaultKind.MeanEccentricity, mean.Eccentricity);
        }

        mean.Eccentricity = Math.Max(mean.Eccentricity, EccentricityFloor);
        if (_deepSpace is null)
        {
            return _periodics.ToState(mean, axis, ref fault);
        }

        mean.Node %= Math.Tau;
        _deepSpace.AddPeriodics(ref mean, t);
        if (mean.Eccentricity is < 0 or > 1)
        {
            fault ??= new(PropagationFaultKind.PerturbedEccentricity, mean.Eccentricity);
        }

        return new PeriodicGravity(mean.Inclination).ToState(mean, axis, ref fault);
    }

    /// <summary>The secular terms of <see cref="Evaluate"/> over a stretch of minutes, widened by the periodic ones.</summary>
    internal OrbitEnvelope EnvelopeOver(Bounds t)
    {
        var motion = _deepSpace?.MotionOver(t)?.AtLeast(double.Epsilon) ?? _epoch.Motion;
        var shrink = (1 - _axisLossRate * t - _nearEarth.AxisLoss(t)).AtLeast(0);
        var axis = new Bounds(Wgs72.SemiMajorAxis(motion.Max), Wgs72.SemiMajorAxis(motion.Min)) * shrink * shrink;
        var lead = _epoch.Motion * (3 * _axisLossRate * t + _nearEarth.LeadRate(t));

        var meanE = _epoch.Eccentricity + ((_deepSpace?.EccentricityRate ?? 0) - _eccentricityLossRate) * t
            - _nearEarth.EccentricityLossBounds;
        var perturbedE = meanE.AtLeast(EccentricityFloor).Widen(_deepSpace?.EccentricitySwing ?? 0);
        var maxE = WithinEllipse(perturbedE.Max);
        maxE = WithinEllipse(maxE + PeriodicGravity.EccentricitySwing(axis.Min * (1 - maxE * maxE)));

        var (perigee, apogee, semiLatus) = (axis.Min * (1 - maxE), axis.Max * (1 + maxE), axis.Min * (1 - maxE * maxE));
        var radius = new Bounds(
            perigee - PeriodicGravity.RadiusSwing(perigee, semiLatus), apogee + PeriodicGravity.RadiusSwing(apogee, semiLatus));

        // Drag's shift turns the line of apsides under the satellite, which moves it by twice the eccentricity at most.
        var wobble = 2 * maxE * _nearEarth.MaxAnomalyShiftRate(_gravity.AnomalyRate)
            + _periodics.LongitudeSwing(perturbedE.Max, semiLatus) * Math.Abs(_gravity.ArgPerigeeRate)
            + (_deepSpace?.MaxDriftRate ?? 0);
        return new OrbitEnvelope(
            axis * Wgs72.RadiusKm,
            maxE,
            (motion + lead).Widen(wobble) * (1.0 / 60),
            radius * Wgs72.RadiusKm,
            MayFail: !(meanE.Min >= LowestEccentricity && perturbedE.Min >= 0 && perturbedE.Max < 1),
            MayKink: meanE is { Min: < EccentricityFloor, Max: > EccentricityFloor });

        static double WithinEllipse(double eccentricity) => Math.Min(eccentricity, 0.9999);
    }
}
