using System.Text.Json.Serialization;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Execution.Steps;

namespace OrbitalGrains.Execution.Runs;

/// <summary>A deployment as the API shows it.</summary>
/// <param name="ElapsedS">Mission time.</param>
/// <param name="PlannedEndS">When the plan in force ends; a failover moves it.</param>
internal sealed record RunView(
    string Id,
    string PlanId,
    RunMode Mode,
    RunStatus Status,
    bool Degraded,
    double ElapsedS,
    double PlannedEndS,
    double SpeedMultiplier,
    DateTime CreatedAt,
    long EventCount,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<StepView>? Steps,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<SatelliteView>? Satellites)
{
    /// <summary>The job's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; init; }
}

/// <param name="Reason">Why the step failed or was skipped.</param>
internal sealed record StepView(string StepId, StepState State, string? SatelliteId, string? Reason, IReadOnlyList<AttemptView> Attempts);

/// <param name="SatelliteId">Null on the ground, and while the attempt has no place.</param>
/// <param name="Reason">Why the attempt ended short.</param>
internal sealed record AttemptView(
    int Attempt, StepState State, string? SatelliteId, double? StartedS, double? EndedS, double ResumedFromS, string? Reason);

/// <param name="State">A steady state in upper case, or a transition in lower case.</param>
/// <param name="Role">In upper case.</param>
/// <param name="Ailment">The health threshold that it has crossed.</param>
internal sealed record SatelliteView(
    string Id, string Name, string State, string Role, Presence Presence, double BatteryPercent, double TemperatureC, Ailment? Ailment)
{
    public bool Present => Presence == Presence.Present;
}
