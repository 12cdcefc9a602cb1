using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Failover;

/// <summary>What is left of a run, worked out backward from its unfinished steps and its undelivered results.</summary>
internal sealed class Outstanding
{
    private readonly RunContext _run;
    private readonly HashSet<int> _toPlace = [];
    private readonly HashSet<int> _needed = [];

    /// <param name="parked">Steps that wait for a satellite to recover. They and all that needs them are left out.</param>
    /// <param name="writtenOff">Steps whose output counts as lost wherever it is held.</param>
    public Outstanding(RunContext run, IReadOnlySet<int> parked, IReadOnlySet<int>? writtenOff = null)
    {
        _run = run;
        var (graph, steps) = (run.Graph, run.State.Steps);
        var inFlight = run.State.Transfers.Where(row => row.IsUnfinished);
        var underWay = inFlight.Where(flight => flight.Row.Transfer.Checkpoint is null)
            .Select(flight => flight.Row.Transfer.Step).ToHashSet();
        foreach (var step in Enumerable.Reverse(graph.TopologicalOrder))
        {
            var row = steps[step];
            var isAwaited = row.OwesResult || graph.Children[step].Any(_toPlace.Contains);
            var isInUse = graph.Children[step].Any(child => steps[child].State == StepState.Executing);
            if (row is { State: StepState.Completed, OutputMb: > 0 } && (isAwaited || isInUse))
            {
                var isLost = isAwaited
                    && ((writtenOff?.Contains(step) ?? false) || (!underWay.Contains(step) && !row.OutputHolders.Any(IsWithinReach)));
                (isLost ? _toPlace : _needed).Add(step);
                if (isLost)
                {
                    Lost.Add(step);
                }
            }
            else if (row.State == StepState.Pending)
            {
                _toPlace.Add(step);
            }
        }

        foreach (var step in graph.TopologicalOrder.Where(step => parked.Contains(step) || graph.Parents[step].Any(LeftOut.Contains)))
        {
            if (_toPlace.Remove(step))
            {
                Lost.Remove(step);
                LeftOut.Add(step);
            }
        }

        Kept = inFlight.FindAll(
            flight => flight.Row.Transfer is var transfer && (transfer.Checkpoint is null ? _needed : _toPlace).Contains(transfer.Step));
    }

    /// <summary>Completed steps whose output is still needed and is held nowhere.</summary>
    public SortedSet<int> Lost { get; } = [];

    public SortedSet<int> LeftOut { get; } = [];

    /// <summary>The transfers in flight whose cargo is still of use.</summary>
    public List<(int Id, TransferRow Row)> Kept { get; }

    public bool IsOnlyOnAilingSatellites(int step) => _needed.Contains(step) && !Kept.Exists(flight => flight.Row.Transfer.Step == step)
        && _run.State.Steps[step].OutputHolders.All(place => _run.StandingOf(place) != Standing.Healthy);

    /// <summary>
    /// A step that has to be placed and never can be: its policy forbids a second run, or one of its parents has been given up.
    /// </summary>
    public StepFailure? FindHopeless() => _toPlace.Order().Select(step =>
        Lost.Contains(step) && _run.Graph.Steps[step].RetryPolicy == RetryPolicy.Fail
            ? new StepFailure(step, "its output was lost, and its retry_policy is fail")
        : _run.Graph.Parents[step].Any(parent => _run.State.Steps[parent].State is StepState.Failed or StepState.Skipped)
            ? new StepFailure(step, "its output was lost, and a step that it needs has failed")
        : null).FirstOrDefault(failure => failure is not null);

    /// <param name="surveyed">What is known of the satellites.</param>
    /// <param name="staysWithAgent">Keeps each step with the agent that holds it, which may be at work on it out of touch.</param>
    public Situation ToSituation(Situation surveyed, bool staysWithAgent)
    {
        var steps = _run.State.Steps;
        var planned = _toPlace.Where(step => steps[step] is { State: StepState.Pending, Report.Current.Place: not null })
            .ToDictionary(step => step, step => steps[step].Report.Current.Place!.Value);
        return surveyed with
        {
            NowS = _run.NowS,
            IsUnderWay = true,
            Settled = Enumerable.Range(0, steps.Count).Except(_toPlace).ToHashSet(),
            Running = steps.Where(row => row.State == StepState.Executing).ConvertAll(step => step.Row.Placement!),
            InFlight = Kept.ConvertAll(flight => flight.Row.Transfer),
            Outputs =
                [.. _needed.Order().SelectMany(step => steps[step].OutputHolders.Where(IsWithinReach),
                    (step, place) => new OutputCopy(step, place, steps[step].OutputMb))],
            Checkpoints =
                [.. _toPlace.Order().SelectMany(step => steps[step].Checkpoints).Where(checkpoint => IsWithinReach(checkpoint.Place))],
            Pins = planned.Where(step => _run.Graph.Steps[step.Key].RetryPolicy == RetryPolicy.Fail
                || (staysWithAgent && _run.IsRunByAgent(step.Key, step.Value))).ToDictionary(),
            NotBeforeS = _toPlace.Where(step => steps[step].NotBeforeS is not null)
                .ToDictionary(step => step, step => steps[step].NotBeforeS!.Value),
            Planned = planned,
        };
    }

    private bool IsWithinReach(int place) => _run.StandingOf(place) != Standing.Lost;
}
