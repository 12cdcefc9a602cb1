using System.Runtime.CompilerServices;
using OrbitalGrains.Orbits.Propagation.Lanes;

namespace OrbitalGrains.Orbits.Propagation;

/// <summary>
/// The drag terms that only a near-Earth orbit with its perigee above 220 km takes. The default value is all zeros and adds
/// nothing, so every near-Earth orbit runs the same arithmetic on flat numbers.
/// </summary>
internal readonly struct NearEarthDrag
{
    public const double LowestPerigeeKm = 220;

    private readonly double _d2, _d3, _d4;
    private readonly double _lead3, _lead4, _lead5;
    private readonly double _perigeeRate, _anomalyScale, _eta, _cubeAtEpoch;
    private readonly double _eccentricityScale, _sinAnomalyAtEpoch;

    public NearEarthDrag(in MeanElements epoch, in Atmosphere air, double bStar)
    {
        var (c1, axis) = (air.C1, air.Axis);
        var c1Squared = c1 * c1;
        _d2 = 4 * axis * air.Xi * c1Squared;
        var common = _d2 * air.Xi * c1 / 3;
        _d3 = (17 * axis + air.S) * common;
        _d4 = 0.5 * common * axis * air.Xi * (221 * axis + 31 * air.S) * c1;
        _lead3 = _d2 + 2 * c1Squared;
        _lead4 = 0.25 * (3 * _d3 + c1 * (12 * _d2 + 10 * c1Squared));
        _lead5 = 0.2 * (3 * _d4 + 12 * c1 * _d3 + 6 * _d2 * _d2 + 15 * c1Squared * (2 * _d2 + c1Squared));

        _eta = air.Eta;
        _cubeAtEpoch = PortableMath.Cube(1 + _eta * PortableMath.Cos(epoch.Anomaly));
        _eccentricityScale = bStar * air.C5;
        _sinAnomalyAtEpoch = PortableMath.Sin(epoch.Anomaly);

        // These two divide by the eccentricity, so the model drops them for a circle.
        if (epoch.Eccentricity > 1e-4)
        {
            var c3 = -2 * air.Density * air.Xi * (Wgs72.J3 / Wgs72.J2) * epoch.Motion * PortableMath.Sin(epoch.Inclination)
                / epoch.Eccentricity;
            _perigeeRate = bStar * c3 * PortableMath.Cos(epoch.ArgPerigee);
            _anomalyScale = -2.0 / 3 * air.Density * bStar / (epoch.Eccentricity * _eta);
        }
    }

    /// <summary>All that <see cref="EccentricityLoss"/> can be.</summary>
    public Bounds EccentricityLossBounds => new Bounds(-1 - _sinAnomalyAtEpoch, 1 - _sinAnomalyAtEpoch) * _eccentricityScale;

    /// <summary>The fastest that <see cref="AnomalyShift"/> changes, in radians a minute.</summary>
    public double MaxAnomalyShiftRate(double anomalyRate) =>
        Math.Abs(_perigeeRate) + Math.Abs(_anomalyScale * 3 * _eta * (1 + _eta) * (1 + _eta) * anomalyRate);

    /// <summary>The angle that the mean anomaly gains and the argument of perigee loses.</summary>
    public double AnomalyShift(double t, double anomaly) =>
        _perigeeRate * t + _anomalyScale * (PortableMath.Cube(1 + _eta * PortableMath.Cos(anomaly)) - _cubeAtEpoch);

    public double EccentricityLoss(double anomaly) => _eccentricityScale * (PortableMath.Sin(anomaly) - _sinAnomalyAtEpoch);

    /// <summary>The share that the square root of the semi-major axis loses.</summary>
    public double AxisLoss(double t) => t * t * (_d2 + t * (_d3 + t * _d4));

    public Bounds AxisLoss(Bounds t) => t * t * (_d2 + t * (_d3 + t * _d4));

    /// <summary>The minutes by which the sinking satellite has run ahead.</summary>
    public double Lead(double t) => t * t * t * (_lead3 + t * (_lead4 + t * _lead5));

    public Bounds LeadRate(Bounds t) => t * t * (3 * _lead3 + t * (4 * _lead4 + t * (5 * _lead5)));

    /// <summary><see cref="AnomalyShift"/> in lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T AnomalyShiftOf<T>(T t, T cosAnomaly)
        where T : unmanaged, ILanes<T>
    {
        var root = 1 + _eta * cosAnomaly;
        return _perigeeRate * t + _anomalyScale * (root * root * root - _cubeAtEpoch);
    }

    /// <summary><see cref="EccentricityLoss"/>, <see cref="AxisLoss(double)"/> and <see cref="Lead"/> in lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (T EccentricityLoss, T AxisLoss, T Lead) EffectsOf<T>(T t, T sinAnomaly)
        where T : unmanaged, ILanes<T> => (
            _eccentricityScale * (sinAnomaly - _sinAnomalyAtEpoch),
            t * t * (_d2 + t * (_d3 + t * _d4)),
            t * t * t * (_lead3 + t * (_lead4 + t * _lead5)));
}
