namespace OrbitalGrains.Orbits.Geometry;

/// <summary>The stretch of time that a search looks at, with the Sun and the Earth's turning over it. Immutable and thread-safe.</summary>
public sealed class Horizon
{
    private const double SunStepS = 3600;

    private readonly double _gmstAtStartRad;
    private readonly Vec3[] _sun;

    /// <summary>A horizon of so many seconds from a start.</summary>
    public Horizon(DateTimeOffset start, double durationS)
    {
        if (!double.IsFinite(durationS) || durationS < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(durationS), durationS, "A horizon's duration must be finite and not negative.");
        }

        Start = start;
        DurationS = durationS;
        var days = Earth.DaysSinceJ2000(start);
        _gmstAtStartRad = Earth.GmstRad(days);
        _sun = [.. Enumerable.Range(0, (int)(durationS / SunStepS) + 2).Select(step => Sun.DirectionTeme(days + step * SunStepS / 86_400))];
    }

    /// <summary>The time from which every offset counts.</summary>
    public DateTimeOffset Start { get; }

    /// <summary>The offset at which it ends.</summary>
    public double DurationS { get; }

    /// <summary>The unit vector toward the Sun.</summary>
    public Vec3 SunDirectionTeme(double offsetS)
    {
        var steps = offsetS / SunStepS;
        var index = Math.Clamp((int)steps, 0, _sun.Length - 2);
        var direction = _sun[index] + (_sun[index + 1] - _sun[index]) * (steps - index);
        return direction * (1 / direction.Length);
    }

    /// <summary>Greenwich mean sidereal time. It goes on growing past a full turn.</summary>
    public double GmstRad(double offsetS) => _gmstAtStartRad + Earth.TurnRateRadS * offsetS;

    /// <summary>Minutes from an epoch to the start.</summary>
    internal double MinutesSince(DateTimeOffset epoch) => (Start - epoch).TotalMinutes;
}
