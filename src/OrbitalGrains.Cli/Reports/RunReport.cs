using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Cli.Reports;

/// <summary>Tells a run: line by line as it goes, and at the end as a timeline and a verdict.</summary>
/// <param name="running">Where the lines go as it runs; null for nowhere.</param>
internal sealed class RunReport(PlanOutline plan, Screen? running)
{
    private const int MaxStepsToldSingly = 40;
    private const int MaxIncidentsInVerdict = 40;

    private readonly Prose _prose = new(plan);
    private readonly int _stepCount = plan.Job.Steps.Count;
    private readonly HashSet<string?> _completed = [];
    private readonly HashSet<string?> _started = [];
    private readonly List<(RunEvent Event, Words Words)> _incidents = [];

    /// <inheritdoc cref="Prose.Meet"/>
    public void Meet(RunView run) => _prose.Meet(run);

    /// <returns>A line on how far the run has come.</returns>
    public string Tell(RunEvent e)
    {
        var isNewlyDone = e.Type == EventTypes.StepCompleted && _completed.Add(e.StepId);
        var done = $"{_completed.Count} of {Prose.Count(_stepCount, "step")} completed";
        Words? ordinary = _stepCount <= MaxStepsToldSingly ? _prose.Progress(e)
            : isNewlyDone && _completed.Count % (_stepCount / 10) == 0 ? new Words(done)
            : null;
        if (_prose.Incident(e, isRestart: e.Type == EventTypes.StepStarted && !_started.Add(e.StepId)) is { } incident)
        {
            _incidents.Add((e, incident));
            Say(e, incident);
        }
        else if (ordinary is not null)
        {
            Say(e, ordinary);
        }

        return $"{Timeline.Clock(e.TimestampS)}  {done}";
    }

    public void Conclude(RunView run, IReadOnlyList<RunEvent> events)
    {
        Timeline.Draw(
            Screen.Out, [.. run.Steps!.SelectMany(step => AttemptLanes(step, run.ElapsedS)), .. TransferLanes(events)], run.ElapsedS);

        var tally = run.Steps!.CountBy(step => step.State).OrderBy(count => count.Key).Select(count => $"{count.Value} {Spell(count.Key)}");
        var failovers = events.Count(e => e.Type == EventTypes.Failover);
        Screen.Out.Line();
        Screen.Out.Line(
            new Words($"Verdict: {Json.Word(run.Status)}", run.Status == RunStatus.Completed ? Tone.Good : Tone.Bad),
            run.Degraded ? ", degraded," : "",
            $" at {Timeline.Clock(run.ElapsedS)} (planned: {Timeline.Clock(plan.Plan.TotalDurationS)}).");
        Screen.Out.Line($"Steps: {string.Join(", ", tally)}. Failovers: {failovers}.");

        foreach (var (e, words) in _incidents.Take(MaxIncidentsInVerdict))
        {
            Say(e, words);
        }

        if (_incidents.Count > MaxIncidentsInVerdict)
        {
            Screen.Out.Line($"  and {_incidents.Count - MaxIncidentsInVerdict} more; --json has them all.");
        }
    }

    private void Say(RunEvent e, Words words) => running?.Line(new Words($"{Timeline.Clock(e.TimestampS),9}  ", Tone.Faint), words);

    /// <summary>A report is made once a run has ended or holds, so a step that counts as executing is not at work.</summary>
    private static string Spell(StepState state) => state == StepState.Executing ? "held" : Json.Word(state).Replace('_', ' ');

    private IEnumerable<Lane> AttemptLanes(StepView step, double nowS) => step.Attempts.Select(attempt => new Lane(
        attempt.State == StepState.Completed ? LaneKind.Step : LaneKind.Trouble,
        step.Attempts.Count > 1 ? $"{step.StepId} #{attempt.Attempt}" : step.StepId,
        attempt is { SatelliteId: null, StartedS: null } ? "" : _prose.Place(attempt.SatelliteId),
        attempt.StartedS is { } startS ? [(startS, attempt.EndedS ?? nowS)] : [],
        attempt.State != StepState.Completed ? Spell(attempt.State)
        : attempt.ResumedFromS > 0 ? $"from {attempt.ResumedFromS:0.#} s"
        : ""));

    private IEnumerable<Lane> TransferLanes(IReadOnlyList<RunEvent> events)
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
                yield return new Lane(LaneKind.Transfer, cargo, $"→ {_prose.Place(to)}", [(startS, e.TimestampS)], note);
            }
        }
    }
}
