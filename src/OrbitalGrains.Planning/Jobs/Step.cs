using System.Text.Json.Serialization;
using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Planning.Jobs;

internal enum StepType
{
    Standard,
    Eclipse,
    Window,
    Pass,
}

internal enum StepLocation
{
    Onboard,
    Ground,
    Either,
}

internal enum RetryPolicy
{
    RetryImmediate,
    RetryNextWindow,
    Fail,
}

/// <summary>What a step takes from its satellite while it runs. <c>Compute</c> is a share of the processor.</summary>
internal sealed record Requirements(
    double PowerW = 30, double Compute = 1, double ThermalW = 30, double MemoryMb = 256, double StorageMb = 0);

/// <summary>The size of a step, or of one tier of it. <c>ComputeS</c> is at a compute speed of 1.</summary>
internal sealed record Work(double ComputeS, double MemoryMb, double OutputMb);

/// <summary>One node of a job. At most one of <see cref="Eclipse"/>, <see cref="Window"/> and <see cref="Pass"/> is set.</summary>
internal sealed record Step
{
    public required string Id { get; init; }

    public required string Name { get; init; }

    /// <summary>Always on board for a step with a target, and for any type but standard.</summary>
    public StepLocation Location { get; init; }

    /// <summary>Step ids, each once.</summary>
    public IReadOnlyList<string> DependsOn { get; init; } = [];

    public double DurationS { get; init; }

    public double OutputDataMb { get; init; }

    public Requirements Requires { get; init; } = new();

    /// <summary>Ids of satellites of the fleet. Null allows all.</summary>
    public IReadOnlyList<string>? EligibleSatellites { get; init; }

    public Site? Target { get; init; }

    public bool Deliver { get; init; } = true;

    /// <summary>Seconds of the step's own work between checkpoints; 0 saves none.</summary>
    public double CheckpointIntervalS { get; init; }

    /// <summary>Null stands for a tenth of the memory, which a window step's tier decides.</summary>
    public double? CheckpointMb { get; init; }

    public RetryPolicy RetryPolicy { get; init; }

    public int MaxRetries { get; init; } = 1;

    public string? Handler { get; init; }

    /// <summary>Names or ids of satellites that must be in RUN before the step starts.</summary>
    public IReadOnlyList<string> RequireStartingAfter { get; init; } = [];

    public double ConditionTimeoutS { get; init; } = Fleets.Autonomy.DefaultConditionTimeoutS;

    public EclipseTerms? Eclipse { get; init; }

    public WindowTerms? Window { get; init; }

    public PassTerms? Pass { get; init; }

    [JsonIgnore]
    public StepType Type =>
        Eclipse is not null ? StepType.Eclipse
        : Window is not null ? StepType.Window
        : Pass is not null ? StepType.Pass
        : StepType.Standard;

    /// <param name="tier">The tier of a window step; null for any other.</param>
    public Work WorkAt(Tier? tier) =>
        Window is not null && tier is { } chosen ? Window.Tiers[chosen] : new Work(DurationS, Requires.MemoryMb, OutputDataMb);

    public double CheckpointMbAt(Tier? tier) => CheckpointMb ?? (WorkAt(tier).MemoryMb / 10);

    /// <summary>The draw on the battery. A stated energy budget is spread over the step in place of its power.</summary>
    public double PowerW(double computeSpeed) =>
        Eclipse?.EnergyBudgetWh is { } budgetWh && DurationS > 0 ? budgetWh * 3600 * computeSpeed / DurationS : Requires.PowerW;

    public Fleets.BusLoad LoadAt(double computeSpeed) => new(PowerW(computeSpeed), 0, Requires.ThermalW);

    /// <summary>In a live run the service itself times a ground step that has no handler. Every other step is an agent's.</summary>
    public bool NeedsAgentAt(int place) => place != Schedules.Place.Ground || Handler is not null;
}
