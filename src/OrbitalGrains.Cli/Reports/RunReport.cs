using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Documents;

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

        return $"{Voice.Clock(e.TimestampS)}  {done}";
    }

    public void Conclude(RunView run, IReadOnlyList<RunEvent> events)
    {
        Timeline.Draw(RunLanes.Of(run, events, _prose), run.ElapsedS);

        var tally = run.Steps!.CountBy(step => step.State).OrderBy(each => each.Key).Select(each => $"{each.Value} {Prose.Of(each.Key)}");
        var failovers = events.Count(e => e.Type == EventTypes.Failover);
        Screen.Out.Line();
        Screen.Out.Line(
            new Words($"Verdict: {Json.Word(run.Status)}", run.Status == RunStatus.Completed ? Tone.Good : Tone.Bad),
            run.Degraded ? ", degraded," : "",
            $" at {Voice.Clock(run.ElapsedS)} (planned: {Voice.Clock(plan.Plan.TotalDurationS)}).");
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

    private void Say(RunEvent e, Words words) => running?.Line(new Words($"{Voice.Clock(e.TimestampS),9}  ", Tone.Faint), words);
}
