using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Execution.Fleets;

/// <summary>The silence of a satellite that can be heard only in its ground passes.</summary>
internal static class Silence
{
    // Nearly every satellite has a pass in the first stretch, which spares the search of the second.
    private static readonly double[] LookAheadS = [6 * 3600, 7 * 86_400];

    /// <summary>How long after it was last heard it times out. Infinite if a week's passes do not add up to that.</summary>
    public static double TimeoutAfterS(this PassGeometry geometry, DateTimeOffset heard, double intervalS)
    {
        foreach (var horizon in LookAheadS.Select(durationS => new Horizon(heard, durationS)))
        {
            // Elements that have decayed predict no passes, and must not excuse a silence for ever.
            var trajectory = Decay.Find(geometry.Elements, horizon) is null ? new Trajectory(geometry.Elements, horizon) : null;
            var passes = trajectory is null
                ? null
                : geometry.Sites.SelectMany(trajectory.PassesOver).Select(p => new Interval(p.StartS, p.EndS)).OrderBy(p => p.StartS);
            if (Heartbeats.TimeoutAtS(0, intervalS, passes) is { } timeoutS)
            {
                return timeoutS;
            }
        }

        return double.PositiveInfinity;
    }
}
