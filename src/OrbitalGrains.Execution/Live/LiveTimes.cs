using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Live;

/// <summary>How long real programs and real agents are given. A speed above 1 shortens the waits of a plan, but not these.</summary>
internal static class LiveTimes
{
    /// <summary>How long a run waits for its members to register and reach RUN before it starts without them.</summary>
    public static readonly TimeSpan Muster = TimeSpan.FromSeconds(30);

    private const double OverrunFactor = 1.5;
    private const double OverrunGraceWallS = 5;
    private const double SilenceGraceWallS = 15;
    private const double RestartGraceWallS = 6;

    /// <summary>What is left of the time that agents get, after the service comes back, to send what they have spooled.</summary>
    public static double GraceLeftS(RunContext run) => run.ListeningSinceS + (run.Speed * RestartGraceWallS) - run.NowS;

    public static double OverrunAfterWallS(Theatre theatre, Step step, Placement placement, double speed) =>
        (OverrunFactor * step.WorkAt(placement.Tier).ComputeS / theatre.ComputeSpeedOf(placement.Place) / Math.Min(1, speed))
            + OverrunGraceWallS;

    /// <summary>The mission time for which a running attempt may go unheard of. By then its agent would have reported an overrun.</summary>
    public static double SilenceAllowedS(RunContext run, Placement placement) =>
        Math.Max(0, placement.Segments[^1].StartS - run.NowS)
        + (run.Speed * (OverrunAfterWallS(run.Theatre, run.Graph.Steps[placement.Step], placement, run.Speed) + SilenceGraceWallS));

    /// <summary>
    /// A plan that is deployed long after its start is planned anew, with its horizon and deadline counted from this new start. One that is
    /// only a little late keeps its clock, and gets null.
    /// </summary>
    public static DateTimeOffset? RestartOf(Mission mission, DateTimeOffset now) =>
        (now - mission.Theatre.Start).TotalSeconds > mission.DeadlineS / 10
            ? DateTimeOffset.FromUnixTimeSeconds(now.ToUnixTimeSeconds() - 1)
            : null;
}
