using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Planning.Schedules;

/// <summary>What bound a step's start.</summary>
/// <param name="LastInput">The parent whose output came last.</param>
/// <param name="ReadyS">When that output was there.</param>
/// <param name="Blocker">The step that had the processor until this one started.</param>
/// <param name="Cause">Why it did not start when it was ready; null if it did.</param>
internal sealed record Wait(Placement? LastInput, double ReadyS, Placement? Blocker, Bottleneck? Cause);

/// <summary>Reads off a first plan what each of its steps waited for.</summary>
internal sealed class Waits
{
    /// <summary>Anything shorter is rounding.</summary>
    public const double LeastS = 1e-3;

    private readonly JobGraph _graph;
    private readonly Schedule _schedule;
    private readonly Dictionary<int, Placement> _placements;
    private readonly Dictionary<(int Step, int Place), Transfer> _deliveries = [];
    private readonly Dictionary<int, (double[] EndsS, Placement[] Steps)> _finishes;

    public Waits(JobGraph graph, Schedule schedule)
    {
        (_graph, _schedule) = (graph, schedule);
        _placements = schedule.Placements.ToDictionary(p => p.Step);
        _finishes = schedule.Placements.Where(p => p.Place != Place.Ground && p.EndS - p.StartS > LeastS).OrderBy(p => p.EndS)
            .GroupBy(p => p.Place).ToDictionary(g => g.Key, g => (g.Select(p => p.EndS).ToArray(), g.ToArray()));
        foreach (var transfer in schedule.Transfers.Where(t => t.To != _placements[t.Step].Place).OrderBy(t => t.EndS))
        {
            _deliveries.TryAdd((transfer.Step, transfer.To), transfer);
        }
    }

    public Placement PlacementOf(int step) => _placements[step];

    /// <summary>The transfer that first brings a step's output to a place; null where it is made, or needs none.</summary>
    public Transfer? DeliveryOf(int step, int place) => _deliveries.GetValueOrDefault((step, place));

    /// <summary>The chain of steps that ends the plan, each held up by the output or the processor time of the one before.</summary>
    public List<Placement> CriticalPath()
    {
        var current = _schedule.Placements.Reverse().MaxBy(p => p.EndS);
        current = _schedule.Transfers.MaxBy(t => t.EndS) is { } last && last.EndS > current!.EndS ? PlacementOf(last.Step) : current;
        var (path, seen) = (new List<Placement>(), new HashSet<int>());
        while (current is not null && seen.Add(current.Step))
        {
            path.Add(current);
            var wait = Of(current);
            current = wait.Blocker ?? wait.LastInput;
        }

        path.Reverse();
        return path;
    }

    public Wait Of(Placement placement)
    {
        var lastInput = _graph.Parents[placement.Step].Select(PlacementOf).MaxBy(ArrivalS);
        var readyS = lastInput is null ? 0 : ArrivalS(lastInput);
        if (placement.StartS - readyS < LeastS)
        {
            return new(lastInput, readyS, null, null);
        }

        var step = _graph.Steps[placement.Step];
        var blocker = BlockerOf(placement);
        var cause = blocker is not null ? Bottleneck.BusyProcessor
            : step.Eclipse is not null ? Bottleneck.EclipseWait
            : step.Target is not null ? Bottleneck.TargetWait
            : step.Pass is not null ? Bottleneck.PassWait
            : placement.Deferrals.Count > 0 ? Bottleneck.WindowWait
            : Bottleneck.BusLimits;
        return new(lastInput, readyS, blocker, cause);

        double ArrivalS(Placement parent) => DeliveryOf(parent.Step, placement.Place)?.EndS ?? parent.EndS;
    }

    private Placement? BlockerOf(Placement placement)
    {
        if (!_finishes.TryGetValue(placement.Place, out var finishes))
        {
            return null;
        }

        var found = Array.BinarySearch(finishes.EndsS, placement.StartS + (LeastS / 2));
        var last = found >= 0 ? found : ~found - 1;
        return last >= 0 && finishes.EndsS[last] > placement.StartS - LeastS ? finishes.Steps[last] : null;
    }
}
