using System.Text.Json.Serialization;

namespace OrbitalGrains.Planning.Jobs;

public enum EclipsePolicy
{
    Balanced,
    Conservative,
    Aggressive,
}

/// <summary>The terms of a step that runs within one eclipse.</summary>
public sealed record EclipseTerms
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

/// <summary>In rising order of quality.</summary>
public enum Tier
{
    Minimal,
    Standard,
    Enhanced,
    Maximum,
}

/// <summary>The terms of a step that runs within one window. At least one of its tiers lies from the least to the preferred.</summary>
public sealed record WindowTerms(IReadOnlyDictionary<Tier, Work> Tiers, Tier MinTier, Tier PreferredTier)
{
    public IEnumerable<Tier> AllowedTiersBestFirst() => Tiers.Keys.Where(t => t >= MinTier && t <= PreferredTier).OrderDescending();
}

public enum MergeStrategy
{
    Concat,
    Reduce,
    Latest,
}

/// <summary>The terms of a step that is cut into segments, each within a ground pass. A null <c>MaxSegments</c> sets no limit.</summary>
public sealed record PassTerms(MergeStrategy MergeStrategy = MergeStrategy.Concat, int? MaxSegments = null, double MinPassDurationS = 0)
{
    /// <summary>The handler that folds the segments' outputs into one, in a live run with the strategy <c>reduce</c>.</summary>
    public string? ReduceHandler { get; init; }
}
