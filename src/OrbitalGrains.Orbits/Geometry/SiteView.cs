namespace OrbitalGrains.Orbits.Geometry;

/// <summary>A satellite as one site sees it. Holds at or above the mask: the margin is range · (sin elevation - sin mask).</summary>
internal readonly struct SiteView : ICondition
{
    private const double PeakSampleS = 120;
    private const double PeakToleranceS = 0.01;
    private const double GoldenShare = 0.3819660112501051;

    private readonly Trajectory _trajectory;
    private readonly Vec3 _siteKm, _up;
    private readonly double _sinMask;

    public SiteView(Trajectory trajectory, Site site)
    {
        if (!(Math.Abs(site.LatDeg) <= 90 && Math.Abs(site.MinElevationDeg) <= 90 && double.IsFinite(site.LonDeg + site.AltitudeM)))
        {
            throw new ArgumentOutOfRangeException(
                nameof(site), site, "The latitude and the mask must lie from -90 to 90, and the longitude and the height be finite.");
        }

        _trajectory = trajectory;
        (_siteKm, _up) = Earth.Locate(site);
        _sinMask = PortableMath.Sin(double.DegreesToRadians(site.MinElevationDeg));
    }

    public double MaxCurvature
    {
        get
        {
            // Speed and acceleration in Earth-fixed axes.
            var orbit = _trajectory.Envelope;
            var sweepKmS = Earth.TurnRateRadS * orbit.RadiusKm.Max;
            var speedKmS = orbit.MaxSpeedKmS + sweepKmS;
            var accelerationKmS2 = orbit.MaxAccelerationKmS2 + Earth.TurnRateRadS * (2 * orbit.MaxSpeedKmS + sweepKmS);
            var nearestKm = Math.Max(orbit.RadiusKm.Min - _siteKm.Length, 1);
            return accelerationKmS2 + Math.Abs(_sinMask) * (accelerationKmS2 + speedKmS * speedKmS / nearestKm);
        }
    }

    public double MarginAt(double offsetS)
    {
        var sight = SightKm(offsetS);
        return sight.Dot(_up) - _sinMask * sight.Length;
    }

    public double ElevationDeg(double offsetS) => ToDegrees(SinElevation(offsetS));

    public Pass[] FindPasses()
    {
        var view = this;
        return [.. IntervalSearch<SiteView>.Find(view, new Interval(0, _trajectory.Horizon.DurationS))
            .Select(pass => new Pass(pass.StartS, pass.EndS, view.MaxElevationDeg(pass)))];
    }

    private static double ToDegrees(double sine) => double.RadiansToDegrees(PortableMath.Asin(Math.Clamp(sine, -1, 1)));

    private Vec3 SightKm(double offsetS) =>
        _trajectory.PositionTemeKm(offsetS).InAxesTurnedBy(_trajectory.Horizon.GmstRad(offsetS)) - _siteKm;

    private double SinElevation(double offsetS)
    {
        var sight = SightKm(offsetS);
        return sight.Dot(_up) / sight.Length;
    }

    // A long pass may have several peaks, so every sample that tops its neighbours is climbed.
    private double MaxElevationDeg(Interval pass)
    {
        var steps = (int)Math.Ceiling(pass.DurationS / PeakSampleS);
        var stepS = pass.DurationS / steps;
        var (before, here, highest) = (double.NegativeInfinity, SinElevation(pass.StartS), -1.0);
        for (var step = 0; step <= steps; step++)
        {
            var atS = pass.StartS + step * stepS;
            var after = step < steps ? SinElevation(atS + stepS) : double.NegativeInfinity;
            if (here > before && here >= after)
            {
                highest = Math.Max(highest, Climb(Math.Max(atS - stepS, pass.StartS), atS, Math.Min(atS + stepS, pass.EndS), here));
            }

            (before, here) = (here, after);
        }

        return ToDegrees(highest);
    }

    // Golden-section search around the best sample so far.
    private double Climb(double lowS, double bestS, double highS, double best)
    {
        while (highS - lowS > PeakToleranceS)
        {
            var later = highS - bestS > bestS - lowS;
            var trialS = bestS + GoldenShare * ((later ? highS : lowS) - bestS);
            var trial = SinElevation(trialS);
            if (trial > best)
            {
                (lowS, highS) = later ? (bestS, highS) : (lowS, bestS);
                (bestS, best) = (trialS, trial);
            }
            else
            {
                (lowS, highS) = later ? (lowS, trialS) : (trialS, highS);
            }
        }

        return best;
    }
}
