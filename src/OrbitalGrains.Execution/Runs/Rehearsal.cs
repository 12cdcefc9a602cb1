using OrbitalGrains.Execution.Events;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Runs;

internal static class Rehearsal
{
    /// <summary>What a run of the plan emits if no fault strikes, from the same engine that runs it for real.</summary>
    public static async Task<IReadOnlyList<RunEvent>> EventsAsync(
        string planId, Mission mission, Sky sky, Schedule schedule, CancellationToken cancellation)
    {
        var run = new Run(planId, mission, sky, OnInterrupt.Hold, new LocalCrew(mission, sky, cancellation));
        await run.StartAsync(schedule, []);
        await run.AdvanceAsync(double.PositiveInfinity);
        return run.TakeChanges().Events;
    }
}
