using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Orbits.Propagation;

/// <summary>What SDP4 adds for a period of 225 minutes or more: the Sun, the Moon, and resonance with the Earth's turning.</summary>
internal sealed class DeepSpace
{
    public const double ShortestPeriodMinutes = 225;

    private const double NearEquatorial = 5.2359877e-2;
    private const double LyddaneInclination = 0.2;

    private readonly ThirdBody _sun, _moon;
    private readonly Resonance? _resonance;
    private readonly double _inclinationRate, _anomalyRate, _argPerigeeRate, _nodeRate;

    public DeepSpace(in MeanElements epoch, in SecularGravity gravity, DateTimeOffset epochTime)
    {
        // The reference code holds the epoch as one Julian date, good to 40 microseconds; the farthest orbits feel that rounding.
        var julianDate = Earth.J2000JulianDate + Earth.DaysSinceJ2000(epochTime);
        var daysSince1900 = julianDate - 2_415_020;
        _sun = ThirdBody.Sun(epoch, daysSince1900);
        _moon = ThirdBody.Moon(epoch, daysSince1900);

        var rates = _sun.Rates + _moon.Rates;
        var (sinI, cosI) = PortableMath.SinCos(epoch.Inclination);
        EccentricityRate = rates.Eccentricity;
        _inclinationRate = rates.Inclination;
        _anomalyRate = rates.Anomaly;
        _nodeRate = epoch.Inclination is < NearEquatorial or > Math.PI - NearEquatorial ? 0 : rates.Node / sinI;
        _argPerigeeRate = rates.Perigee - cosI * _nodeRate;
        _resonance = Resonance.Of(
            epoch,
            Earth.GmstRad(julianDate - Earth.J2000JulianDate),
            gravity.ArgPerigeeRate,
            (gravity.AnomalyRate + _anomalyRate, gravity.ArgPerigeeRate + _argPerigeeRate, gravity.NodeRate + _nodeRate));
    }

    public double EccentricityRate { get; }

    public double EccentricitySwing => _sun.EccentricitySwing + _moon.EccentricitySwing;

    public double MaxDriftRate => _sun.MaxDriftRate + _moon.MaxDriftRate;

    /// <summary>The mean motion over a stretch of time, where resonance changes it.</summary>
    public Bounds? MotionOver(Bounds minutes) => _resonance?.MotionOver(minutes);

    public void AddSecular(ref MeanElements mean, double minutes)
    {
        mean.Eccentricity += EccentricityRate * minutes;
        mean.Inclination += _inclinationRate * minutes;
        mean.ArgPerigee += _argPerigeeRate * minutes;
        mean.Node += _nodeRate * minutes;
        mean.Anomaly += _anomalyRate * minutes;
        _resonance?.Apply(ref mean, minutes);
    }

    public void AddPeriodics(ref MeanElements mean, double minutes)
    {
        var change = _sun.Periodics(minutes) + _moon.Periodics(minutes);
        mean.Eccentricity += change.Eccentricity;
        mean.Inclination += change.Inclination;
        mean.Anomaly += change.Anomaly;
        var (sinI, cosI) = PortableMath.SinCos(mean.Inclination);
        if (mean.Inclination >= LyddaneInclination)
        {
            mean.Node += change.Node / sinI;
            mean.ArgPerigee += change.Perigee - cosI * change.Node / sinI;
            return;
        }

        // Lyddane's form perturbs the orbit's pole, and so avoids dividing by a small sin i.
        var (sinNode, cosNode) = PortableMath.SinCos(mean.Node);
        var tilt = sinI + change.Inclination * cosI;
        var node = PortableMath.Atan2(tilt * sinNode + change.Node * cosNode, tilt * cosNode - change.Node * sinNode);
        if (Math.Abs(mean.Node - node) > Math.PI)
        {
            node += node < mean.Node ? Math.Tau : -Math.Tau;
        }

        mean.ArgPerigee += change.Perigee - change.Inclination * mean.Node * sinI + cosI * (mean.Node - node);
        mean.Node = node;
        if (mean.Inclination < 0)
        {
            mean.Inclination = -mean.Inclination;
            mean.Node += Math.PI;
            mean.ArgPerigee -= Math.PI;
        }
    }
}
