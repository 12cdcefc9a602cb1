using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Documents;

namespace OrbitalGrains.Cli.Reports;

/// <summary>Puts a run's events into words.</summary>
internal sealed class Prose(PlanOutline plan)
{
    private readonly Dictionary<string, string> _names = plan.Satellites.ToDictionary(each => each.Id, each => each.Name);

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>A report is made once a run has ended or holds, so a step that counts as executing is not at work.</summary>
    public static string Of(StepState state) => state == StepState.Executing ? "held" : Json.Word(state).Replace('_', ' ');

    public static string Cargo(string? stepId, bool isCheckpoint) => $"{stepId} {(isCheckpoint ? "checkpoint" : "output")}";

    public static string Cargo(RunEvent transfer) => Cargo(transfer.Text("from_step"), transfer.Text("checkpoint") == bool.TrueString);

    /// <summary>Learns the names of satellites that a fault or a failover has brought into the run.</summary>
    public void Meet(RunView run) => run.Satellites?.ToList().ForEach(satellite => _names[satellite.Id] = satellite.Name);

    /// <summary>A satellite with its name and its id, which is what <c>--fault</c> takes; or the ground.</summary>
    public string Place(string? id) =>
        id is null ? Planning.Schedules.Place.GroundId : _names.GetValueOrDefault(id, id) is var name && name != id ? $"{name} ({id})" : id;

    /// <summary>What anyone who asks how the run went wants to hear of. Null for any other event.</summary>
    /// <param name="isRestart">Whether the event starts a step that has run before.</param>
    public Words? Incident(RunEvent e, bool isRestart) => e.Type switch
    {
        EventTypes.FaultInjected => new Words($"fault on {Place(e.SatelliteId)}: {Fault(e)}", Tone.Bad),
        EventTypes.SatelliteLost => new Words($"{Place(e.SatelliteId)} is lost{Reason(e)}", Tone.Bad),
        EventTypes.SatelliteDeparted => new Words($"{Place(e.SatelliteId)} departs", Tone.Notable),
        EventTypes.Failover => new Words($"{e.StepId} fails over from {Place(e.Text("from_satellite"))}{Reason(e)}", Tone.Notable),
        EventTypes.FailoverAcknowledged => new Words($"{e.StepId} moves to {Place(e.Text("to_satellite"))}", Tone.Notable),
        EventTypes.StepStarted when e.Number("resumed_from_s") is > 0 and var savedS =>
            new Words($"{e.StepId} goes on from its checkpoint at {savedS:0.#} s, on {Place(e.SatelliteId)}", Tone.Good),
        EventTypes.StepStarted when isRestart =>
            new Words($"{e.StepId} starts from the beginning on {Place(e.SatelliteId)}, with no checkpoint", Tone.Notable),
        EventTypes.StepOutputLost => new Words($"the output of {e.StepId} is lost, and must be computed again", Tone.Notable),
        EventTypes.StepFailed => new Words($"{e.StepId} fails{Reason(e)}", Tone.Bad),
        EventTypes.StepSkipped => new Words($"{e.StepId} is skipped{Reason(e)}", Tone.Bad),
        EventTypes.JobInterrupted => new Words($"the run is interrupted{Reason(e)}", Tone.Bad),
        EventTypes.JobResumed => new Words("the run resumes", Tone.Good),
        _ => null,
    };

    /// <summary>The ordinary course of a run. Null for events that only add detail.</summary>
    public Words? Progress(RunEvent e) => e.Type switch
    {
        EventTypes.StepStarted => new Words($"{e.StepId} starts on {Place(e.SatelliteId)}"),
        EventTypes.StepCompleted => new Words($"{e.StepId} completes", Tone.Good),
        EventTypes.StepWaiting => new Words($"{e.StepId} waits{Reason(e)}"),
        EventTypes.StepInterrupted => new Words($"{e.StepId} is stopped", Tone.Notable),
        EventTypes.EclipseDeferred or EventTypes.WindowDeferred => new Words($"{e.StepId} is deferred{Reason(e)}"),
        EventTypes.WindowTierSelected => new Words($"{e.StepId} takes the {e.Text("tier")} tier"),
        EventTypes.TransferCompleted => new Words($"{Cargo(e)} reaches {Place(e.Text("to"))}", Tone.Faint),
        EventTypes.PlanRevised =>
            new Words($"the plan is revised, and now ends at {Voice.Clock(e.Number("total_duration_s"))}", Tone.Notable),
        _ => null,
    };

    private static string Reason(RunEvent e) => e.Text("reason") is { } reason ? $": {reason}" : "";

    private static string Fault(RunEvent e) => e.Text("type") switch
    {
        "battery" => $"battery at {e.Number("value"):0.##}%",
        "temperature" => $"temperature at {e.Number("value"):0.##} °C",
        var type => $"{type}",
    };
}
