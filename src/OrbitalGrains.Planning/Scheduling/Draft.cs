using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Routing;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.StepRules;

namespace OrbitalGrains.Planning.Scheduling;

/// <summary>A step to place, with what must be brought to it.</summary>
/// <param name="Inputs">Its parents' outputs and its checkpoint, in the order in which they can first leave.</param>
/// <param name="AfterS">The end of its last parent, or now.</param>
internal sealed record Assignment(StepTask Task, IReadOnlyList<Cargo> Inputs, double AfterS);

/// <summary>A schedule in the making. Everything in it is booked, so it is valid at every stage.</summary>
internal sealed class Draft
{
    private readonly Placement?[] _placementOf;
    private readonly Pace _pace;

    public Draft(Problem problem, Network network, Strategy strategy)
    {
        (Problem, Strategy) = (problem, strategy);
        Ledger = new(problem.Sky, problem.Situation, strategy.Limits);
        Router = new(network, Ledger, problem.Sizer, problem.RiskPerTransfer, problem.Meter)
        {
            LegPenaltyS = strategy.HopPenaltyS,
            SplitAboveS = strategy.SplitAboveS,
            SplitsUntilWork = strategy.WorkEndsAt,
        };
        _pace = new(problem.Meter, strategy.WorkEndsAt);
        _placementOf = new Placement?[problem.Tasks.Length];
        Outputs = new Cargo?[problem.Tasks.Length];
    }

    public Problem Problem { get; }

    public Strategy Strategy { get; }

    public Ledger Ledger { get; }

    public Router Router { get; }

    public List<Placement> Placements { get; } = [];

    /// <summary>By step; null where it has no output to keep, or is not placed yet.</summary>
    public Cargo?[] Outputs { get; }

    public List<Cargo> Checkpoints { get; } = [];

    public List<StepFailure> Failures { get; } = [];

    public bool IsHurried() => _pace.IsHurried((double)Placements.Count / _placementOf.Length);

    public Placement? PlacementOf(int step) => _placementOf[step];

    public Schedule ToSchedule() => new([.. Placements], [.. Router.Transfers]);

    public Assignment Assign(int step, Cargo? checkpoint)
    {
        var parents = Problem.Graph.Parents[step];
        var task = checkpoint is null ? Problem.Tasks[step] : Problem.Tasks[step].From(checkpoint.Checkpoint!);
        var inputs = parents.Select(parent => Outputs[parent]).Append(checkpoint).OfType<Cargo>()
            .OrderBy(cargo => cargo.Copies.Min(copy => copy.AvailableS)).ThenByDescending(cargo => cargo.SizeMb);
        var notBeforeS = Math.Max(Problem.Situation.NowS, Problem.Situation.NotBeforeS.GetValueOrDefault(step));
        return new(task, [.. inputs], parents.Select(parent => _placementOf[parent]?.EndS ?? 0).Append(notBeforeS).Max());
    }

    public Berth BerthOf(StepTask task, int satellite) => new(task, satellite, Problem.Sky, Ledger, Problem.Meter);

    /// <summary>Where the step would sit at a place once its inputs are there. Nothing is booked.</summary>
    public Sitting? Fit(StepTask task, int place, double readyS, double limitS) => place == Place.Ground
        ? (readyS + task.WorkS(null) <= limitS ? Sitting.From(readyS, task.WorkS(null)) : null)
        : Math.Max(readyS, Ledger[place].AvailableFromS) is var fromS && fromS <= limitS
            ? IStepRule.For(task.Step).Fit(BerthOf(task, place), fromS, limitS)
            : null;

    /// <summary>Books the inputs' transfers and the step. Null if it cannot end by the limit; the caller then rolls back.</summary>
    public Placement? TryPlace(Assignment assignment, int place, double limitS)
    {
        var (task, readyS) = (assignment.Task, assignment.AfterS);
        var leastS = task.Tiers.Min(task.WorkS) / Problem.Theatre.ComputeSpeedOf(place);
        foreach (var input in assignment.Inputs)
        {
            if (Router.Bring(input, place, limitS - leastS) is not { } copy)
            {
                return null;
            }

            readyS = Math.Max(readyS, copy.AvailableS);
        }

        if (Fit(task, place, readyS, limitS) is not { } sitting)
        {
            return null;
        }

        var placement = new Placement(task.Index, place, sitting.Segments, sitting.Tier)
        {
            ResumedFrom = task.Checkpoint,
            Deferrals = sitting.Deferrals,
        };
        Book(task, placement, sitting.Guard, isNew: true);
        foreach (var input in assignment.Inputs)
        {
            input.At(place)!.UseUntil(placement.EndS, Ledger.Journal);
        }

        return placement;
    }

    public void Book(StepTask task, Placement placement, EclipseGuard? guard, bool isNew)
    {
        var (step, place, nowS) = (task.Index, placement.Place, Problem.Situation.NowS);
        if (place != Place.Ground)
        {
            var booked = Ledger[place];
            var need = task.NeedOn(booked.Bus, placement.Tier);
            foreach (var segment in placement.Segments)
            {
                booked.BookSegment(need, segment with { StartS = Math.Max(nowS, segment.StartS) }, isNew);
            }

            if (guard is not null)
            {
                Ledger.Journal.Append(booked.Forecast.Guards, guard);
            }
        }

        if (task.HoldsOutput && task.Step.WorkAt(placement.Tier).OutputMb is var outputMb and > 0)
        {
            Outputs[step] = new(step, outputMb);
            Outputs[step]!.Hold(Ledger, place, Math.Max(nowS, placement.StartS), Math.Max(nowS, placement.EndS));
        }

        _placementOf[step] = placement;
        Ledger.Journal.Append(Placements, placement);
        Ledger.Journal.OnRollback(() => (_placementOf[step], Outputs[step]) = (null, null));
    }

    /// <summary>Brings the step's output to the ground if it is a result. False if it cannot get there by the limit.</summary>
    public bool TryDeliver(int step, double limitS) =>
        !Problem.Graph.IsResult(step) || Outputs[step] is not { } result || Router.Bring(result, Place.Ground, limitS) is not null;
}
