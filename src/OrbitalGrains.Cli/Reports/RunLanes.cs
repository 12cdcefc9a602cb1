using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;

namespace OrbitalGrains.Cli.Reports;

/// <summary>A run's timeline: a lane for each attempt at a step, and for each transfer.</summary>
internal static class RunLanes
{
    public static List<Lane> Of(RunView run, IReadOnlyList<RunEvent> events, Prose prose) =>
        [.. run.Steps!.SelectMany(step => AttemptLanes(step, run.ElapsedS, prose)), .. TransferLanes(events, prose)];

    private static IEnumerable<Lane> AttemptLanes(StepView step, double nowS, Prose prose) => step.Attempts.Select(attempt => new Lane(
        attempt.State == StepState.Completed ? LaneKind.Step : LaneKind.Trouble,
        step.Attempts.Count > 1 ? $"{step.StepId} #{attempt.Attempt}" : step.StepId,
        attempt is { SatelliteId: null, StartedS: null } ? "" : prose.Place(attempt.SatelliteId),
        attempt.StartedS is { } startS ? [(startS, attempt.EndedS ?? nowS)] : [],
        attempt.State != StepState.Completed ? Prose.Of(attempt.State)
        : attempt.ResumedFromS > 0 ? $"from {attempt.ResumedFromS:0.#} s"
        : ""));

    private static IEnumerable<Lane> TransferLanes(IReadOnlyList<RunEvent> events, Prose prose)
    {
        var startedS = new Dictionary<(string, string?), double>();
        foreach (var e in events.Where(
            e => e.Type is EventTypes.TransferStarted or EventTypes.TransferCompleted or EventTypes.TransferAborted))
        {
            var (cargo, to) = (Prose.Cargo(e), e.Text("to"));
            if (e.Type == EventTypes.TransferStarted)
            {
                startedS[(cargo, to)] = e.TimestampS;
            }
            else if (startedS.Remove((cargo, to), out var startS))
            {
                var note = e.Type == EventTypes.TransferAborted ? "aborted" : "";
                yield return new Lane(LaneKind.Transfer, cargo, $"→ {prose.Place(to)}", [(startS, e.TimestampS)], note);
            }
        }
    }
}
