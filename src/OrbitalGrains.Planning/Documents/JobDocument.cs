using System.Text.Json.Serialization;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests;
using static System.Text.Json.Serialization.JsonIgnoreCondition;

namespace OrbitalGrains.Planning.Documents;

/// <summary>A job in the form of a request, with its defaults filled in. Sent again, it gives the same plan.</summary>
internal sealed record JobDocument(string Name, IReadOnlyList<StepDocument> Steps, Policy Policy, Security Security)
{
    public static JobDocument Of(Job job) => new(job.Name, [.. job.Steps.Select(StepDocument.Of)], job.Policy, job.Security);
}

internal sealed record TargetDocument(double Lat, double Lon, double AltM, double MinElevationDeg);

internal sealed record RequirementsDocument(
    [property: JsonIgnore(Condition = WhenWritingNull)] double? PowerW,
    double Compute,
    double ThermalW,
    [property: JsonIgnore(Condition = WhenWritingNull)] double? MemoryMb,
    double StorageMb);

/// <summary>A step with the fields that its type has. What its tier decides is left out of a window step.</summary>
internal sealed record StepDocument(string Id, string Name, StepType Type, StepLocation Location, IReadOnlyList<string> DependsOn)
{
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? DurationS { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public double? OutputDataMb { get; init; }

    public required RequirementsDocument Requires { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public IReadOnlyList<string>? EligibleSatellites { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public TargetDocument? Target { get; init; }

    public bool Deliver { get; init; }

    public double CheckpointIntervalS { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public double? CheckpointMb { get; init; }

    public RetryPolicy RetryPolicy { get; init; }

    public int MaxRetries { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public string? Handler { get; init; }

    [JsonPropertyName("_require_starting_after")]
    public required IReadOnlyList<string> RequireStartingAfter { get; init; }

    [JsonPropertyName("_conditional_transition_timeout")]
    public double ConditionTimeoutS { get; init; }

    /// <summary>Only a stated one: without it, the energy depends on the speed of the satellite that runs the step.</summary>
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? EnergyBudgetWh { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public EclipsePolicy? EclipsePolicy { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public double? MinBatterySoc { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public double? Priority { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public IReadOnlyDictionary<Tier, Work>? QualityTiers { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public Tier? MinTier { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public Tier? PreferredTier { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public MergeStrategy? MergeStrategy { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public string? ReduceHandler { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public int? MaxSegments { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public double? MinPassDurationS { get; init; }

    public static StepDocument Of(Step step)
    {
        var (needs, hasTiers) = (step.Requires, step.Window is not null);

        // A budget takes the place of the default power. Written out, that power might exceed it, and be refused.
        var powerStands = step.Eclipse?.EnergyBudgetWh is not { } budgetWh
            || PrimitiveReader.Covers(budgetWh, needs.PowerW, step.DurationS);
        return new(step.Id, step.Name, step.Type, step.Location, step.DependsOn)
        {
            DurationS = hasTiers ? null : step.DurationS,
            OutputDataMb = hasTiers ? null : step.OutputDataMb,
            Requires = new(
                powerStands ? needs.PowerW : null, needs.Compute, needs.ThermalW, hasTiers ? null : needs.MemoryMb, needs.StorageMb),
            EligibleSatellites = step.EligibleSatellites,
            Target = step.Target is { } site ? new(site.LatDeg, site.LonDeg, site.AltitudeM, site.MinElevationDeg) : null,
            Deliver = step.Deliver,
            CheckpointIntervalS = step.CheckpointIntervalS,
            CheckpointMb = hasTiers ? step.CheckpointMb : step.CheckpointMbAt(null),
            RetryPolicy = step.RetryPolicy,
            MaxRetries = step.MaxRetries,
            Handler = step.Handler,
            RequireStartingAfter = step.RequireStartingAfter,
            ConditionTimeoutS = step.ConditionTimeoutS,
            EnergyBudgetWh = step.Eclipse?.EnergyBudgetWh,
            EclipsePolicy = step.Eclipse?.Policy,
            MinBatterySoc = step.Eclipse?.MinBatterySoc,
            Priority = step.Eclipse?.Priority,
            QualityTiers = step.Window?.Tiers,
            MinTier = step.Window?.MinTier,
            PreferredTier = step.Window?.PreferredTier,
            MergeStrategy = step.Pass?.MergeStrategy,
            ReduceHandler = step.Pass?.ReduceHandler,
            MaxSegments = step.Pass?.MaxSegments,
            MinPassDurationS = step.Pass?.MinPassDurationS,
        };
    }
}
