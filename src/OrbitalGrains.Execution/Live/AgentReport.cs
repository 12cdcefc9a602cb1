using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Execution.Live;

/// <summary>An event that an agent posts, with the fields of its payload that mean something to the run.</summary>
/// <remarks>
/// These types move a run; any other is news of what the service tells itself, and changes nothing.
/// <list type="bullet">
/// <item><c>step.started</c>, with the <see cref="Tier"/> taken and the <see cref="ProgressS"/> that it goes on from.</item>
/// <item><c>step.progress</c>, which also shows that the attempt is alive while its inputs are fetched or its output is sent.</item>
/// <item><c>checkpoint.saved</c>, with <see cref="ProgressS"/>, <see cref="Bundle"/> and, for a pass step, the finished
/// <see cref="Segment"/>s.</item>
/// <item><c>pass_step.segment_started</c> and <c>.segment_completed</c>; <c>eclipse_step.energy_check</c>, with
/// <see cref="Passed"/>.</item>
/// <item><c>step.completed</c>, once the output is stored; <c>step.failed</c>, for a handler that crashed or overran.</item>
/// <item><c>constellation.failover</c>, with the <see cref="Reason"/> and the readings that crossed a threshold.</item>
/// <item><c>eclipse_step.deferred</c>, before or after the start: it waits for a later eclipse.</item>
/// <item><c>step.deferred</c>, before the start: it is too late or its satellite is not eligible, and it is planned again.</item>
/// </list>
/// </remarks>
/// <param name="SatelliteId">That of the agent that sent it, or <c>ground</c>.</param>
internal sealed record AgentReport(string SatelliteId, string Type, string? StepId)
{
    /// <summary>Null from a plain agent, which then speaks of the present attempt.</summary>
    public int? Attempt { get; init; }

    /// <summary>Counts this attempt's reports from 1, so that a repeat is known for one.</summary>
    public int? Number { get; init; }

    /// <summary>The mission time at which it happened on board.</summary>
    public double? OccurredS { get; init; }

    public double? ProgressS { get; init; }

    public string? Bundle { get; init; }

    /// <summary>Counts from 1, over all attempts.</summary>
    public int? Segment { get; init; }

    public Tier? Tier { get; init; }

    public bool? Passed { get; init; }

    public string? Reason { get; init; }

    public double? BatteryPercent { get; init; }

    public double? TemperatureC { get; init; }
}

internal enum ReportVerdict
{
    Taken,

    /// <summary>The run has no such step.</summary>
    Invalid,

    /// <summary>The attempt is not this agent's any more, or the run has ended. The agent drops it and all that it made.</summary>
    Refused,
}

/// <param name="Id">The seq of the last event in the log.</param>
internal sealed record ReportAnswer(ReportVerdict Verdict, long Id, string? Message = null);
