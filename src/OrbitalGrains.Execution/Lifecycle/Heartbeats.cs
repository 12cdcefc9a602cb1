using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Execution.Lifecycle;

internal static class Heartbeats
{
    public const double LongestIntervalS = 30;

    private const double ShortestIntervalS = 0.5;
    private const int IntervalsToTimeout = 3;

    /// <summary>The interval grows with the fleet, so that its traffic does not grow with the square of it.</summary>
    public static double IntervalS(int activeMembers) =>
        Math.Clamp(1.5 * Math.Sqrt(Math.Max(0, activeMembers - 1)), ShortestIntervalS, LongestIntervalS);

    /// <summary>When a silence becomes a timeout; null if the contacts never add up to one.</summary>
    /// <param name="contacts">Where given, only time in these counts as silence. They may overlap, and are in order of start.</param>
    public static double? TimeoutAtS(double silentFromS, double intervalS, IEnumerable<Interval>? contacts = null)
    {
        var silenceS = IntervalsToTimeout * intervalS;
        var timeoutS = contacts is null ? silentFromS + silenceS : Planning.Stretches.CoveredAtS(contacts, silentFromS, silenceS);
        return double.IsFinite(timeoutS) ? timeoutS : null;
    }
}
