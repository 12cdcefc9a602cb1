using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Execution.Runs;

/// <summary>A run's header and rows, with the indexes that follow from them.</summary>
internal sealed class RunState
{
    private readonly SortedSet<Due> _agenda = [];
    private readonly Dictionary<int, int> _unfinishedStepsAt = [];
    private readonly double _deadlineS;
    private int _unfinished;

    public RunState(JobGraph graph, double deadlineS)
    {
        _deadlineS = deadlineS;
        var rankOf = new int[graph.Steps.Count];
        foreach (var (rank, step) in graph.TopologicalOrder.Index())
        {
            rankOf[step] = rank;
        }

        Steps = new((id, before, after) =>
        {
            Reschedule(Agenda.Of(id, before, rankOf[id]), Agenda.Of(id, after, rankOf[id]));
            Count(before, -1);
            Count(after, +1);
        });
        Transfers = new((id, before, after) =>
        {
            Reschedule(Agenda.Of(id, before), Agenda.Of(id, after));
            _unfinished += (after.IsUnfinished ? 1 : 0) - (before is { IsUnfinished: true } ? 1 : 0);
        });
        Members = new((id, before, after) => Reschedule(Agenda.Of(id, before), Agenda.Of(id, after)));
        Faults = new((id, before, after) => Reschedule(Agenda.Of(id, before), Agenda.Of(id, after)));
    }

    public RunHeader Header { get; set; } = new();

    public Table<StepRow> Steps { get; }

    /// <summary>By satellite.</summary>
    public Table<MemberRow> Members { get; }

    public Table<TransferRow> Transfers { get; }

    public Table<FaultRow> Faults { get; }

    /// <summary>Whether no step, transfer or delivery is left to do.</summary>
    public bool IsDone => _unfinished == 0;

    /// <summary>
    /// What is to be handled next. While the run is interrupted its clock stands, so only a fault of this instant can be.
    /// </summary>
    public Due? Next => Header.Status switch
    {
        RunStatus.Running => ((Due?[])
        [
            _agenda.Count > 0 ? _agenda.Min : null,
            Header.InterruptReason is null ? null : new(Header.NowS, DueKind.Interrupt, 0, 0),
            Header.ReplanReason is null ? null : new(Header.NowS, DueKind.Replan, 0, 0),
            new(_deadlineS, DueKind.Deadline, 0, 0),
        ]).Min(),
        RunStatus.Interrupted =>
            _agenda.TakeWhile(due => due.AtS <= Header.NowS).Cast<Due?>().FirstOrDefault(due => due?.Kind == DueKind.Fault),
        _ => null,
    };

    public bool HasUnfinishedStepsAt(int place) => _unfinishedStepsAt.GetValueOrDefault(place) > 0;

    public void Load(RunDelta delta)
    {
        Steps.Load(delta.Steps);
        Members.Load(delta.Members);
        Transfers.Load(delta.Transfers);
        Faults.Load(delta.Faults);
    }

    public RunDelta TakeChanges() => new(Steps.TakeChanges(), Members.TakeChanges(), Transfers.TakeChanges(), Faults.TakeChanges());

    private void Reschedule(Due? before, Due? after)
    {
        if (before is { } stale)
        {
            _agenda.Remove(stale);
        }

        if (after is { } due)
        {
            _agenda.Add(due);
        }
    }

    private void Count(StepRow? row, int change)
    {
        _unfinished += row is { IsUnfinished: true } or { OwesResult: true } ? change : 0;
        if (row is { IsUnfinished: true, Report.Current.Place: { } place })
        {
            _unfinishedStepsAt[place] = _unfinishedStepsAt.GetValueOrDefault(place) + change;
        }
    }
}
