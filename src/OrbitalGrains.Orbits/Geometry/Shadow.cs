namespace OrbitalGrains.Orbits.Geometry;

/// <summary>Holds inside the cylinder behind the Earth. The margin is radius² less the squared distance to its axis.</summary>
internal readonly struct Shadow(Trajectory trajectory) : ICondition
{
    public double MaxCurvature
    {
        get
        {
            // Speed and acceleration in axes that turn with the Sun.
            var orbit = trajectory.Envelope;
            var speedKmS = orbit.MaxSpeedKmS + Sun.MaxTurnRateRadS * orbit.RadiusKm.Max;
            var accelerationKmS2 = orbit.MaxAccelerationKmS2 + 2 * Sun.MaxTurnRateRadS * speedKmS;
            return 2 * (speedKmS * speedKmS + orbit.RadiusKm.Max * accelerationKmS2);
        }
    }

    public double MarginAt(double offsetS)
    {
        var position = trajectory.PositionTemeKm(offsetS);
        var behindKm = Math.Min(position.Dot(trajectory.Horizon.SunDirectionTeme(offsetS)), 0);
        return Earth.RadiusKm * Earth.RadiusKm - (position.LengthSquared - behindKm * behindKm);
    }
}
