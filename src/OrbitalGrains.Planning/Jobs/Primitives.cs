using System.Text.Json.Serialization;

namespace OrbitalGrains.Planning.Jobs;

internal enum EclipsePolicy
{
    Balanced,
    Conservative,
    Aggressive,
}

/// <summary>The terms of a step that runs within one eclipse.</summary>
internal sealed record EclipseTerms
{
    /// <summary>Null where none was stated: the step then draws its power for as long as it runs.</summary>
    public double? EnergyBudgetWh { get; init; }

    public EclipsePolicy Policy { get; init; }

    /// <summary>A share of the battery, 0.2 or more.</summary>
    public double MinBatterySoc { get; init; } = Fleets.Limits.MinSoc;

    public double Priority { get; init; }

    /// <summary>The share of the energy stored at the eclipse's start that all steps in it may draw.</summary>
    [JsonIgnore]
    public double Share => Policy switch
    {
        EclipsePolicy.Conservative => 0.40,
        EclipsePolicy.Aggressive => 0.85,
        _ => 0.65,
    };
}

/// <summary>The quality at which a window step runs, in rising order. The request gives each its duration, memory and output.</summary>
public enum Tier
{
    /// <summary>The lowest.</summary>
    Minimal,

    /// <summary>The second lowest.</summary>
    Standard,

    /// <summary>The highest that may run in an eclipse.</summary>
    Enhanced,

    /// <summary>The highest. It runs in sunlight only.</summary>
    Maximum,
}

/// <summary>The terms of a step that runs within one window. At least one of its tiers lies from the least to the preferred.</summary>
internal sealed record WindowTerms(IReadOnlyDictionary<Tier, Work> Tiers, Tier MinTier, Tier PreferredTier)
{
    public IEnumerable<Tier> AllowedTiersBestFirst() => Tiers.Keys.Where(t => t >= MinTier && t <= PreferredTier).OrderDescending();
}

internal enum MergeStrategy
{
    Concat,
    Reduce,
    Latest,
}

/// <summary>The terms of a step that is cut into segments, each within a ground pass. A null <c>MaxSegments</c> sets no limit.</summary>
internal sealed record PassTerms(MergeStrategy MergeStrategy = MergeStrategy.Concat, int? MaxSegments = null, double MinPassDurationS = 0)
{
    /// <summary>The handler that folds the segments' outputs into one, in a live run with the strategy <c>reduce</c>.</summary>
    public string? ReduceHandler { get; init; }
}
