using System.Text.Json.Serialization;

namespace OrbitalGrains.Planning.Schedules;

/// <summary>What the planner decides. Steps, satellites and stations are indices into the mission.</summary>
/// <param name="Placements">At most one for each step. A replan's begin with the situation's running steps.</param>
/// <param name="Transfers">A replan's begin with the situation's transfers in flight.</param>
internal sealed record Schedule(IReadOnlyList<Placement> Placements, IReadOnlyList<Transfer> Transfers)
{
    /// <summary>A time that no valid plan with the same tiers can beat. Only first plans have one.</summary>
    public double LowerBoundS { get; init; }

    [JsonIgnore]
    public double EndS => Placements.Select(p => p.EndS).Concat(Transfers.Select(t => t.EndS)).DefaultIfEmpty().Max();

    /// <summary>The chance that every hop gets through within its reserve.</summary>
    [JsonIgnore]
    public double DeliveryConfidence => Transfers.Aggregate(1.0, (chance, transfer) => chance * transfer.Confidence);
}

/// <param name="Reason">A clause that names the limit that binds.</param>
internal sealed record StepFailure(int Step, string Reason);

/// <summary>
/// The outcome of a replan. Where steps fail, the schedule leaves out them and all that needs them, and is not to be run.
/// </summary>
internal sealed record Revision(Schedule Schedule, IReadOnlyList<StepFailure> Failures);
