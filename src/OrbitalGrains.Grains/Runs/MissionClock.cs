namespace OrbitalGrains.Grains.Runs;

/// <summary>Ties mission time to the wall clock. It is stored, so a run that was down for a while catches up.</summary>
/// <param name="Speed">Mission seconds to a wall second; 0 is as fast as it can go.</param>
internal sealed record MissionClock(DateTimeOffset WallAnchor, double MissionAnchorS, double Speed)
{
    private const double LongestSleepS = 3600;

    public double TimeS(DateTimeOffset now) =>
        Speed == 0 ? double.PositiveInfinity : MissionAnchorS + (Math.Max(0, (now - WallAnchor).TotalSeconds) * Speed);

    /// <summary>How long to sleep for a mission time. A long wait is taken in parts.</summary>
    public TimeSpan Until(double timeS, DateTimeOffset now) =>
        TimeSpan.FromSeconds(Speed == 0 ? 0 : Math.Clamp((timeS - TimeS(now)) / Speed, 0, LongestSleepS));
}
