using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Charts;

/// <param name="WaitedFor">The step whose output or processor it had last.</param>
internal sealed record Cause(string Why, double? ReadyS, int? WaitedFor);

/// <summary>Tells why each attempt of a course is where and when it is, and which chain of steps and transfers ends the course.</summary>
internal sealed class Causes
{
    private readonly Mission _mission;
    private readonly Voice _voice;
    private readonly Course _course;
    private readonly Waits _planned;
    private readonly Dictionary<int, Placement> _latest = [];
    private readonly Waits _inForce;
    private readonly ILookup<(int Step, int Place), Transfer> _checkpoints;
    private readonly HashSet<int> _criticalSteps = [];
    private readonly HashSet<Transfer> _criticalTransfers = new(ReferenceEqualityComparer.Instance);

    public Causes(Mission mission, Schedule plan, Course course)
    {
        var graph = new JobGraph(mission.Job);
        (_mission, _voice, _course, _planned) = (mission, Voice.OfDrawing(mission), course, new Waits(graph, plan));
        foreach (var step in graph.TopologicalOrder.Where(step => graph.Parents[step].All(_latest.ContainsKey)))
        {
            if (course.Steps[step].Select(stint => stint.Placement).OfType<Placement>().LastOrDefault() is { } placement)
            {
                _latest[step] = placement;
            }
        }

        var sent = course.Hauls.Where(haul => !haul.IsAborted && _latest.ContainsKey(haul.Transfer.Step))
            .ToLookup(haul => haul.Transfer.Checkpoint is not null, haul => haul.Transfer);

        // A copy of an output that was lost and made again is not the one that its readers waited for.
        Transfer[] outputs = [.. sent[false].Where(transfer => transfer.EndS > _latest[transfer.Step].EndS)];
        _inForce = new(graph, new([.. _latest.Values], outputs));
        _checkpoints = sent[true].ToLookup(transfer => (transfer.Step, transfer.To));
        TraceCriticalPath(outputs);
    }

    public bool IsCritical(int step) => _criticalSteps.Contains(step);

    public bool IsCritical(Transfer transfer) => _criticalTransfers.Contains(transfer);

    public Cause Of(Attempt attempt, Placement placement)
    {
        var planned = _planned.PlacementOf(placement.Step);
        if (_course.Live is null && attempt.Number == 1 && placement.Place == planned.Place
            && Math.Abs(placement.StartS - planned.StartS) < Waits.LeastS)
        {
            var wait = _planned.Of(planned);
            var why = PlacementDocument.ReasonOf(_mission, planned with { Segments = placement.Segments }, wait, _voice);
            return new(why, wait.ReadyS, (wait.Blocker ?? wait.LastInput)?.Step);
        }

        var before = _course.Steps[placement.Step].ElementAtOrDefault(attempt.Number - 2)?.Attempt;
        var resumed = attempt.ResumedFromS > 0 ? $", from its checkpoint at {attempt.ResumedFromS:0.#} s" : "";
        var where = $"Runs on {_voice.PlaceName(placement.Place)}{resumed}, {WhyThere(before, placement, planned)}";
        return ReferenceEquals(placement, _latest.GetValueOrDefault(placement.Step))
            ? WithItsWait(where, placement, before)
            : new($"{where}.", null, null);
    }

    private string WhyThere(Attempt? before, Placement placement, Placement planned) => before switch
    {
        null when placement.Place == planned.Place => "as planned",
        null => $"where a revised plan moved it from {_voice.PlaceName(planned.Place)}",
        { State: StepState.FailedOver } => $"after a failover from {_voice.PlaceName(before.Place!.Value)}",
        { State: StepState.Completed } => $"because the output of attempt {before.Number} was lost",
        { State: StepState.Interrupted } => $"after attempt {before.Number} was interrupted",
        _ => $"after attempt {before.Number} failed",
    };

    private Cause WithItsWait(string where, Placement placement, Attempt? before)
    {
        var wait = _inForce.Of(placement);
        (double AtS, string? What, int? Step)[] needs =
        [
            (wait.ReadyS, _voice.Input(wait), wait.LastInput?.Step),
            (before?.EndedS ?? 0, $"attempt {before?.Number} ends", null),
            (CheckpointOf(placement)?.EndS ?? 0, "its checkpoint arrives", null),
        ];
        var (readyS, input, inputStep) = needs.MaxBy(need => need.AtS);

        // What holds a step back in a first plan, where nothing else does, is its bus. In a run it may be the time of a replan.
        var waiting = placement.StartS - readyS < Waits.LeastS ? null
            : wait.Cause == Bottleneck.BusLimits ? "waiting for its time in the plan in force"
            : _voice.Waiting(wait);
        var waitedFor = waiting is not null && wait.Blocker is { } blocker ? blocker.Step : inputStep;
        return new($"{where}; {_voice.Start(placement.StartS, readyS, input, waiting)}.", readyS, waitedFor);
    }

    private void TraceCriticalPath(Transfer[] outputs)
    {
        var path = _inForce.CriticalPath();
        _criticalSteps.UnionWith(path.Select(placement => placement.Step));
        _criticalTransfers.UnionWith(path.Select(CheckpointOf).OfType<Transfer>());
        foreach (var (maker, reader) in path.Zip(path.Skip(1)))
        {
            MarkDelivery(maker.Step, reader.Place);
        }

        if (outputs.MaxBy(transfer => transfer.EndS) is { } last && last.EndS > path[^1].EndS)
        {
            MarkDelivery(last.Step, last.To);
        }
    }

    private void MarkDelivery(int step, int place)
    {
        while (_inForce.DeliveryOf(step, place) is { } transfer && _criticalTransfers.Add(transfer))
        {
            place = transfer.From;
        }
    }

    private Transfer? CheckpointOf(Placement placement) =>
        _checkpoints[(placement.Step, placement.Place)].LastOrDefault(transfer => transfer.EndS < placement.StartS + Waits.LeastS);
}
