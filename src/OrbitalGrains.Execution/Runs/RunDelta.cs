using System.Text.Json.Serialization;

namespace OrbitalGrains.Execution.Runs;

/// <summary>The rows that changed over some span. Laid over each other in order, a run's deltas give its whole state.</summary>
internal sealed record RunDelta(
    IReadOnlyDictionary<int, StepRow> Steps,
    IReadOnlyDictionary<int, MemberRow> Members,
    IReadOnlyDictionary<int, TransferRow> Transfers,
    IReadOnlyDictionary<int, FaultRow> Faults)
{
    public static RunDelta Empty { get; } = new(new Dictionary<int, StepRow>(), new Dictionary<int, MemberRow>(),
        new Dictionary<int, TransferRow>(), new Dictionary<int, FaultRow>());

    [JsonIgnore]
    public int RowCount => Steps.Count + Members.Count + Transfers.Count + Faults.Count;

    public RunDelta Then(RunDelta later) =>
        new(Steps.OverlaidWith(later.Steps), Members.OverlaidWith(later.Members),
            Transfers.OverlaidWith(later.Transfers), Faults.OverlaidWith(later.Faults));
}

internal static class Overlays
{
    public static Dictionary<int, T> OverlaidWith<T>(this IReadOnlyDictionary<int, T> earlier, IReadOnlyDictionary<int, T> later)
    {
        var rows = new Dictionary<int, T>(earlier);
        foreach (var (id, row) in later)
        {
            rows[id] = row;
        }

        return rows;
    }
}
