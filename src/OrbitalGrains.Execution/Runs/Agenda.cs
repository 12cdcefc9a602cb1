using OrbitalGrains.Execution.Steps;

namespace OrbitalGrains.Execution.Runs;

/// <summary>What can fall due, in the order in which things of one instant are handled: ends, then trouble, then beginnings.</summary>
internal enum DueKind
{
    HopEnd,
    StepMilestone,
    Fault,
    MemberAlarm,
    StepOverdue,
    Interrupt,
    Replan,
    StepStart,
    HopStart,
    Deadline,
}

/// <param name="Rank">Orders things of one kind and instant.</param>
internal readonly record struct Due(double AtS, DueKind Kind, int Rank, int Id) : IComparable<Due>
{
    public int CompareTo(Due other) => (AtS, Kind, Rank).CompareTo((other.AtS, other.Kind, other.Rank));
}

/// <summary>
/// What each row is next due for. The agenda follows from the rows alone, so a run that is loaded goes on exactly as it would have.
/// </summary>
internal static class Agenda
{
    /// <param name="rank">The step's place in a topological order, so that a parent of no duration goes before its child.</param>
    public static Due? Of(int step, StepRow? row, int rank) => row switch
    {
        null or { IsStalled: true } or { IsLeftToAgent: true } => null,
        { IsWaiting: true, Report.WaitEndsS: { } endsS } =>
            new(endsS, row.State == StepState.Pending ? DueKind.StepStart : DueKind.StepOverdue, rank, step),
        { Report.Next: { } next } =>
            new(next.AtS, next.Kind == MilestoneKind.SegmentStarted ? DueKind.StepStart : DueKind.StepMilestone, rank, step),
        _ => null,
    };

    public static Due? Of(int satellite, MemberRow? row) =>
        row?.Report.AlarmS is { } atS ? new(atS, DueKind.MemberAlarm, satellite, satellite) : null;

    public static Due? Of(int id, FaultRow? row) =>
        row is { HasStruck: false, Fault.SatelliteId: not null } ? new(row.Fault.AtS, DueKind.Fault, id, id) : null;

    public static Due? Of(int id, TransferRow? row)
    {
        if (row is not { State: TransferState.Scheduled, Transfer.Hops: var hops })
        {
            return null;
        }

        var endS = row.OpenHops.Select(hop => hops[hop].EndS).DefaultIfEmpty(double.PositiveInfinity).Min();
        return row.HopsStarted < hops.Count && hops[row.HopsStarted].StartS < endS
            ? new(hops[row.HopsStarted].StartS, DueKind.HopStart, id, id)
            : new(endS, DueKind.HopEnd, id, id);
    }
}
