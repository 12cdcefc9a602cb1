using System.Text.Json;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Charts;

/// <summary>Keeps the little of a run's log that its rows forget, so that its course is told without reading the log again.</summary>
internal sealed class Chronicle(RunMode mode)
{
    private readonly Dictionary<string, List<Interval>> _passSegments = [];
    private readonly Dictionary<string, double> _abortedS = [];
    private readonly Dictionary<string, (string SatelliteId, Interval Time)> _firstAssigned = [];
    private readonly List<Reading> _readings = [];
    private readonly HashSet<string?> _gone = [];
    private readonly List<RunEvent> _incidents = [];

    public long LastSeq { get; private set; }

    /// <summary>Takes the events that come next, and passes over those that it has.</summary>
    public void Add(IEnumerable<RunEvent> events)
    {
        foreach (var next in events.Where(e => e.Seq == LastSeq + 1))
        {
            LastSeq = next.Seq;
            Note(next);
            if (mode == RunMode.Live)
            {
                NoteLive(next);
            }
        }
    }

    /// <param name="picture">As of the same commit as the last event.</param>
    public Course CourseOf(RunPicture picture, double nowS) => new(
        [.. picture.StepRows.Select(step => step.Row.Report.Attempts.Select(attempt =>
            new Stint(attempt, PlacementOf(step.Id, picture.Mission.Job.Steps[step.Id].Id, step.Row, attempt, nowS))).ToArray())],
        [.. picture.TransferRows.Select(row => HaulOf(row.Key, row.Value, nowS)).OfType<Haul>()])
    {
        NowS = nowS,
        Start = picture.Mission.Theatre.Start,
        Incidents = [.. _incidents],
        Faults = [.. _incidents.Where(e => e.Type == EventTypes.FaultInjected).Select(FaultOf)],
        Live = mode == RunMode.Live ? LiveCourseOf(picture, nowS) : null,
    };

    private static Fault FaultOf(RunEvent e) =>
        e.Payload.Deserialize<Fault>(Json.Options)! with { SatelliteId = e.SatelliteId, AtS = e.TimestampS };

    private static double? Number(RunEvent e, string name) => e.Payload.TryGetProperty(name, out var value) ? value.GetDouble() : null;

    private void Note(RunEvent e)
    {
        switch (e.Type)
        {
            case EventTypes.PassSegmentStarted:
                _passSegments.TryAdd(e.StepId!, []);
                _passSegments[e.StepId!].Add(new(e.TimestampS, double.PositiveInfinity));
                break;
            case EventTypes.PassSegmentCompleted when _passSegments.GetValueOrDefault(e.StepId!) is { } segments:
                segments[^1] = segments[^1] with { EndS = e.TimestampS };
                break;
            case EventTypes.TransferAborted:
                _abortedS[e.Payload.GetProperty("transfer_id").GetString()!] = e.TimestampS;
                break;
            case EventTypes.FaultInjected or EventTypes.SatelliteLost or EventTypes.SatelliteDeparted or EventTypes.SatelliteWarning
                or EventTypes.JobInterrupted:
                _incidents.Add(e);
                break;
        }
    }

    private void NoteLive(RunEvent e)
    {
        // Later events repeat the last readings of a satellite that is no longer heard.
        if (e.Type is EventTypes.SatelliteLost or EventTypes.SatelliteDeparted)
        {
            _gone.Add(e.SatelliteId);
        }
        else if (e.Type == EventTypes.StepStarted)
        {
            _gone.Remove(e.SatelliteId);
        }

        if (!_gone.Contains(e.SatelliteId)
            && (Number(e, "actual_battery_percent") ?? Number(e, "battery_percent")) is { } batteryPercent
            && (Number(e, "actual_temperature_c") ?? Number(e, "temperature_c")) is { } temperatureC)
        {
            _readings.Add(new(e.SatelliteId!, e.TimestampS, batteryPercent, temperatureC));
        }

        if (e.Type == EventTypes.OnboardStepAssigned && Number(e, "start_offset_s") is { } startS)
        {
            _firstAssigned.TryAdd(e.StepId!, (e.SatelliteId!, new(startS, startS + (Number(e, "duration_s") ?? 0))));
        }
    }

    private LiveCourse LiveCourseOf(RunPicture picture, double nowS) => new(
        [
            .. _readings,
            .. picture.Satellites(nowS).Where(s => s.Present).Select(s => new Reading(s.Id, nowS, s.BatteryPercent, s.TemperatureC)),
        ],
        [.. _firstAssigned.Select(first => new Placement(
            picture.Graph.IndexOf(first.Key)!.Value, picture.Names.IndexOf(first.Value.SatelliteId)!.Value, [first.Value.Time]))]);

    private Placement? PlacementOf(int step, string stepId, StepRow row, Attempt attempt, double nowS)
    {
        var held = attempt.Number == row.Report.Current.Number ? row.Placement : null;
        if (attempt is not { StartedS: { } startS, EndedS: { } endS, Place: { } place })
        {
            // A real handler may overrun its time.
            return attempt.State == StepState.Executing && held?.EndS < nowS
                ? held with { Segments = [.. held.Segments.SkipLast(1), held.Segments[^1] with { EndS = nowS }] }
                : held;
        }

        var segments = (_passSegments.GetValueOrDefault(stepId) ?? [])
            .Where(segment => segment.StartS > startS - Waits.LeastS && segment.StartS < endS - Waits.LeastS)
            .Select(segment => segment with { EndS = Math.Min(segment.EndS, endS) });
        return (held ?? new(step, place, [])) with { Segments = [.. segments.DefaultIfEmpty(new(startS, endS))] };
    }

    private Haul? HaulOf(int id, TransferRow row, double nowS)
    {
        if (row.State is TransferState.Scheduled or TransferState.Completed)
        {
            return new(id, row.Transfer, IsAborted: false);
        }

        var stoppedS = _abortedS.GetValueOrDefault(Transfer.IdAt(id), nowS);
        Hop[] hops = [.. row.Transfer.Hops.Take(row.HopsStarted).Select(hop => hop with { EndS = Math.Min(hop.EndS, stoppedS) })];
        return hops.Length == 0 ? null : new(id, row.Transfer with { Hops = hops }, IsAborted: true);
    }
}
