using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Planning.Documents;

namespace OrbitalGrains.Grains.Plans;

/// <summary>A plan as the API serves it.</summary>
internal sealed record RehearsedPlan : PlanDocument
{
    [SetsRequiredMembers]
    public RehearsedPlan(PlanDocument plan, IReadOnlyList<RunEvent> events)
        : base(plan) => Events = events;

    [JsonPropertyOrder(1)]
    public IReadOnlyList<RunEvent> Events { get; }
}
