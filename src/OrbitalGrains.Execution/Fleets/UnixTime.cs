namespace OrbitalGrains.Execution.Fleets;

internal static class UnixTime
{
    public static double UnixS(this DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalSeconds;
}
