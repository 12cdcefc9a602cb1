using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Execution.Tests.Runs;

/// <summary>Reads a run's log as an outsider would, knowing nothing of the engine's state, and checks what must hold of any run.</summary>
internal sealed class LogAudit(Job job)
{
    private const string Ground = "ground";

    private readonly Dictionary<string, Step> _steps = job.Steps.ToDictionary(step => step.Id);
    private readonly Dictionary<string, double> _outputMb = [];
    private readonly HashSet<(string Step, string Place)> _outputs = [];
    private readonly Dictionary<(string Step, string Place), double> _checkpointsS = [];
    private readonly Dictionary<string, (string Place, double Attempt)> _running = [];
    private readonly HashSet<(string Step, double Attempt)> _completed = [];
    private readonly HashSet<string> _unacknowledged = [];
    private readonly Dictionary<string, RunEvent> _transfers = [];
    private readonly Dictionary<string, double> _lostAtS = [];
    private readonly Dictionary<string, double> _islDownAtS = [];
    private readonly List<(string Satellite, double AtS)> _illnesses = [];

    public static void Check(Simulation simulation)
    {
        var events = simulation.Events;
        Assert.Equal(Enumerable.Range(1, events.Count).Select(seq => (long)seq), events.Select(e => e.Seq));
        Assert.Equal(events.Select(e => e.TimestampS).Order(), events.Select(e => e.TimestampS));
        Assert.True(
            simulation.Status is RunStatus.Completed or RunStatus.Partial or RunStatus.Interrupted, $"The run is {simulation.Status}.");
        Assert.Equal(simulation.Status.HasEnded() ? [events[^1]] : [], events.Where(e => e.EndsTheRun));
        Assert.InRange(events[^1].TimestampS, 0, simulation.Scenario.Mission.DeadlineS + 1e-5);

        var audit = new LogAudit(simulation.Scenario.Mission.Job);
        events.ForEach(audit.Read);
        if (simulation.Status == RunStatus.Completed)
        {
            audit.CheckAllIsDone();
        }
    }

    private void Read(RunEvent e)
    {
        var place = e.SatelliteId ?? Ground;
        switch (e.Type)
        {
            case EventTypes.FaultInjected when e.Text("type") is "error" or "safe" or "silence" or "depart":
            case EventTypes.SatelliteStateChanged when e.Text("to") == "ERROR":
                _lostAtS.TryAdd(place, e.TimestampS);
                break;
            case EventTypes.FaultInjected when e.Text("type") == "isl_down":
                _islDownAtS.TryAdd(place, e.TimestampS);
                break;
            case EventTypes.FaultInjected:
                // A second reading at the same instant may undo the first before anything has had to react.
                _illnesses.Remove((place, e.TimestampS));
                break;
            case EventTypes.SatelliteWarning when e.Payload.TryGetProperty("battery_percent", out _):
                _illnesses.Add((place, e.TimestampS));
                break;
            case EventTypes.OnboardStepStarted:
                Require(e, e.Number("actual_battery_percent") > 19.99 && e.Number("actual_temperature_c") < 70.01,
                    "its satellite is not eligible");
                break;
            case EventTypes.StepStarted:
                Started(e, e.StepId!, place);
                break;
            case EventTypes.CheckpointSaved:
                Require(e, !_lostAtS.ContainsKey(place), "its satellite is lost");
                _checkpointsS[(e.StepId!, place)] = e.Number("progress_s");
                break;
            case EventTypes.StepCompleted:
                Completed(e, e.StepId!, place);
                break;
            case EventTypes.Failover or EventTypes.StepInterrupted or EventTypes.StepFailed:
                _running.Remove(e.StepId!);
                _ = e.Type == EventTypes.Failover && _unacknowledged.Add(e.StepId!);
                break;
            case EventTypes.FailoverAcknowledged:
                Require(e, _unacknowledged.Remove(e.StepId!), "no failover was announced");
                break;
            case EventTypes.TransferStarted:
                _transfers[e.Text("transfer_id")] = e;
                var cargo = (e.StepId!, e.Text("from"));
                Require(e, IsCheckpoint(e) ? _checkpointsS.ContainsKey(cargo) : _outputs.Contains(cargo), "its source does not hold it");
                break;
            case EventTypes.IslHopCompleted or EventTypes.GroundHopCompleted:
                HopCompleted(e, _transfers[e.Text("transfer_id")]);
                break;
            case EventTypes.TransferCompleted when IsCheckpoint(e):
                _checkpointsS[(e.StepId!, e.Text("to"))] = _checkpointsS[(e.StepId!, e.Text("from"))];
                break;
            case EventTypes.TransferCompleted:
                _outputs.Add((e.StepId!, e.Text("to")));
                break;
        }
    }

    private void Started(RunEvent e, string id, string place)
    {
        var step = _steps[id];
        Require(e, !_lostAtS.ContainsKey(place), "its satellite is lost");
        Require(e, !_unacknowledged.Contains(id), "its failover is not acknowledged");
        Require(e, place == Ground || (step.EligibleSatellites?.Contains(place) ?? true), "its satellite is not one of its eligible ones");
        Require(e, step.DependsOn.All(
            parent => _outputMb.TryGetValue(parent, out var mb) && (mb == 0 || _outputs.Contains((parent, place)))), "an input is missing");
        Require(e, e.Number("resumed_from_s") <= _checkpointsS.GetValueOrDefault((id, place)), "its checkpoint is not there");
        Require(e, _running.TryAdd(id, (place, e.Number("attempt"))), "it is already running");
        Require(e, step.RetryPolicy != RetryPolicy.Fail || !_outputMb.ContainsKey(id), "its policy forbids a second run");
    }

    private void Completed(RunEvent e, string id, string place)
    {
        Require(e, _running.Remove(id, out var start) && start == (place, e.Number("attempt")), "that attempt is not running there");
        Require(e, _completed.Add((id, e.Number("attempt"))), "the attempt completes twice");
        Require(e, !_lostAtS.ContainsKey(place), "its satellite is lost");
        Require(e, !FellIll(place, e.TimestampS - e.Number("duration_s"), e.TimestampS), "it ran on through its satellite's illness");
        _outputMb[id] = e.Number("output_mb");
        _outputs.Add((id, place));
    }

    private void HopCompleted(RunEvent e, RunEvent transfer)
    {
        var (from, to) = (e.Text("from"), e.Text("to"));
        Require(e, !_lostAtS.ContainsKey(from) && !_lostAtS.ContainsKey(to), "an end of it is lost");
        Require(e, e.Text("kind") != "isl" || (!_islDownAtS.ContainsKey(from) && !_islDownAtS.ContainsKey(to)), "the link is down");
        var startS = e.Number("start_offset_s");
        Require(e, !FellIll(to, startS, e.TimestampS), "an unhealthy satellite receives");
        Require(e, from == transfer.Text("from") || !FellIll(from, Math.Max(transfer.TimestampS, startS - 1), e.TimestampS),
            "an unhealthy satellite relays");
    }

    private void CheckAllIsDone()
    {
        var needed = _steps.Values.SelectMany(step => step.DependsOn).ToHashSet();
        Assert.All(_steps.Values, step => Assert.True(
            _outputMb.TryGetValue(step.Id, out var mb)
                && (mb == 0 || !step.Deliver || needed.Contains(step.Id) || _outputs.Contains((step.Id, Ground))),
            $"{step.Id} was not completed, or its result not delivered."));
    }

    private bool FellIll(string satellite, double fromS, double toS) =>
        _illnesses.Exists(ill => ill.Satellite == satellite && ill.AtS > fromS + 1e-5 && ill.AtS < toS - 1e-5);

    private static bool IsCheckpoint(RunEvent e) => e.Payload.TryGetProperty("checkpoint", out _);

    private static void Require(RunEvent e, bool holds, string otherwise) =>
        Assert.True(holds, $"Event {e.Seq}, {e.Type} of {e.StepId} on {e.SatelliteId} at {e.TimestampS} s: {otherwise}.");
}
