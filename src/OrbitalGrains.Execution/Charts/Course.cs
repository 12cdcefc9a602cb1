using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Charts;

/// <summary>What a run has done and what the plan in force still holds. A plan alone is a course with all still to come.</summary>
/// <param name="Steps">Each step's attempts, in the job's order.</param>
internal sealed record Course(IReadOnlyList<IReadOnlyList<Stint>> Steps, IReadOnlyList<Haul> Hauls)
{
    /// <summary>Null for a plan.</summary>
    public double? NowS { get; init; }

    /// <summary>Set where the run counts its time from another start than its plan's.</summary>
    public DateTimeOffset? Start { get; init; }

    public IReadOnlyList<RunEvent> Incidents { get; init; } = [];

    /// <summary>The faults that have struck, each with its satellite and time.</summary>
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>Set for a live run.</summary>
    public LiveCourse? Live { get; init; }

    public static Course Of(Schedule plan) => new(
        [.. plan.Placements.OrderBy(p => p.Step).Select(p => new[] { new Stint(new(1, StepState.Pending, p.Place), p) })],
        [.. plan.Transfers.Select((transfer, id) => new Haul(id, transfer, IsAborted: false))]);
}

/// <param name="Placement">When the attempt worked, or is to. Null where it never did and has no time.</param>
internal sealed record Stint(Attempt Attempt, Placement? Placement);

/// <param name="Transfer">An aborted one has only the hops that began, cut where they stopped.</param>
internal sealed record Haul(int Id, Transfer Transfer, bool IsAborted);

/// <summary>Real satellites do not live by the model, and a live run is planned anew as it starts.</summary>
/// <param name="FirstAssigned">Where and when each on-board step was first to run.</param>
internal sealed record LiveCourse(IReadOnlyList<Reading> Readings, IReadOnlyList<Placement> FirstAssigned);

internal sealed record Reading(string SatelliteId, double AtS, double BatteryPercent, double TemperatureC);
