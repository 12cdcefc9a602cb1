using OrbitalGrains.Planning.Resources;

namespace OrbitalGrains.Planning.Scheduling;

/// <summary>How far past its own end a step looks when it picks a place.</summary>
internal enum Foresight
{
    None,

    /// <summary>To the ground for a result, and to consumers that have no choice of place.</summary>
    FixedConsumers,

    /// <summary>Also to where a consumer's other inputs are already being made.</summary>
    Gathering,

    /// <summary>Failing those, along the steps that follow, to the first place that is fixed.</summary>
    ToTheEnd,
}

/// <summary>The settings of one run of the list scheduler.</summary>
internal sealed record Strategy
{
    public required double LimitS { get; init; }

    public Foresight Foresight { get; init; } = Foresight.FixedConsumers;

    public required int[] Order { get; init; }

    /// <summary>Sends an output to consumers that have no choice of place as soon as it is made, to free its storage.</summary>
    public bool SendsEarly { get; init; }

    /// <summary>Whether a step would go to a place. It takes another only if none of those can have it.</summary>
    public Func<int, int, bool>? Prefers { get; init; }

    /// <summary>A step's first choice of place. It looks elsewhere only if that one cannot take it.</summary>
    public Func<int, int?>? PreferredPlace { get; init; }

    /// <summary>The delay that is worth accepting to save one hop.</summary>
    public double HopPenaltyS { get; init; }

    /// <summary>The delay that is worth accepting to save a watt-hour on board.</summary>
    public double EnergyPenaltySPerWh { get; init; }

    public double SplitAboveS { get; init; } = double.PositiveInfinity;

    /// <summary>The reading of the work meter past which the run splits no transfer, and each step takes its likeliest place.</summary>
    public long WorkEndsAt { get; init; } = long.MaxValue;

    public Margins Limits { get; init; } = Margins.Physical;

    /// <summary>
    /// Tries every place before a step is given up, and says why. Off where the aim is only to beat a plan already found.
    /// </summary>
    public bool IsThorough { get; init; }
}
