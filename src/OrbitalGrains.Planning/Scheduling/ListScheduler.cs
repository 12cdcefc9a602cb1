using OrbitalGrains.Planning.Routing;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Scheduling;

/// <summary>Insertion list scheduling: each step in turn takes the best place and the first gap that what came before has left.</summary>
internal sealed class ListScheduler
{
    private readonly Draft _draft;
    private readonly Problem _problem;
    private readonly int[] _consumersLeft;
    private readonly bool[] _isGivenUp;

    private ListScheduler(Draft draft)
    {
        (_draft, _problem) = (draft, draft.Problem);
        _consumersLeft = Array.ConvertAll(_problem.Graph.Children, children => children.Count(_problem.IsOpen));
        _isGivenUp = new bool[_consumersLeft.Length];
    }

    public static Draft Run(Problem problem, Network network, Strategy strategy)
    {
        var draft = new Draft(problem, network, strategy);
        CarryOver.Into(draft);
        new ListScheduler(draft).PlaceAll(strategy.Order);
        return draft;
    }

    private void PlaceAll(int[] order)
    {
        foreach (var step in order.Where(step => !_problem.IsOpen(step)))
        {
            if (!_draft.TryDeliver(step, _draft.Strategy.LimitS))
            {
                Fail(step, () => Diagnosis.Undeliverable(_draft, _draft.Outputs[step]!));
            }

            ReleaseIfDone(step);
        }

        // Only a run under way has a use for a schedule that leaves steps out.
        var goesOnPastFailures = _problem.Situation.IsUnderWay && _draft.Strategy.IsThorough;
        foreach (var step in order.Where(_problem.IsOpen).TakeWhile(_ => goesOnPastFailures || _draft.Failures.Count == 0))
        {
            _draft.Ledger.Journal.Commit();
            _problem.Meter.Spend(WorkMeter.Hop * 4);
            var parents = _problem.Graph.Parents[step];
            _isGivenUp[step] = Array.Exists(parents, parent => _isGivenUp[parent]) || !Place(step);
            if (_draft.Strategy.SendsEarly && _draft.Outputs[step] is { } output)
            {
                SendAhead(output);
            }

            ReleaseIfDone(step);
            foreach (var parent in parents)
            {
                _consumersLeft[parent]--;
                ReleaseIfDone(parent);
            }
        }
    }

    /// <summary>Places the step from its latest checkpoint that can be brought to it, or else from its beginning.</summary>
    private bool Place(int step)
    {
        var checkpoints = _draft.Checkpoints.Where(cargo => cargo.Step == step)
            .OrderByDescending(cargo => cargo.Checkpoint!.ProgressS).ToList();
        var isPlaced = checkpoints.Append(null).Any(checkpoint => new PlaceChooser(_draft, _draft.Assign(step, checkpoint)).BookBest());
        if (!isPlaced)
        {
            Fail(step, () => Diagnosis.Unplaceable(_draft, _draft.Assign(step, null)));
        }

        checkpoints.ForEach(checkpoint => checkpoint.Release(_draft.Ledger));
        return isPlaced;
    }

    private void SendAhead(Cargo output)
    {
        var places = _problem.Graph.Children[output.Step].Where(_problem.IsOpen).Select(_problem.OnlyPlaceFor).Distinct().ToList();
        if (places.Count > 0 && places.TrueForAll(place =>
            place is { } known && _draft.Router.Network.Has(known) && _problem.StandingOf(known) == Standing.Healthy
            && _draft.Router.Bring(output, known, _draft.Strategy.LimitS) is not null))
        {
            output.Release(_draft.Ledger, keep: copy => places.Contains(copy.Place));
        }
    }

    private void Fail(int step, Func<string> reason) => _draft.Failures.Add(new(step, _draft.Strategy.IsThorough ? reason() : ""));

    private void ReleaseIfDone(int step)
    {
        if (_consumersLeft[step] == 0)
        {
            _draft.Outputs[step]?.Release(_draft.Ledger);
        }
    }
}
