using System.Text.Json.Serialization;

namespace OrbitalGrains.Execution.Steps;

/// <summary>An input to a step, at a mission time.</summary>
[JsonDerivedType(typeof(Open), "open")]
[JsonDerivedType(typeof(Assign), "assign")]
[JsonDerivedType(typeof(Wait), "wait")]
[JsonDerivedType(typeof(Advance), "advance")]
[JsonDerivedType(typeof(Confirm), "confirm")]
[JsonDerivedType(typeof(Stop), "stop")]
[JsonDerivedType(typeof(Redo), "redo")]
internal abstract record StepOrder
{
    public double AtS { get; init; }

    /// <summary>The attempt that the order is meant for. One that has been replaced is fenced off.</summary>
    public int Attempt { get; init; }

    /// <summary>Hands a step that has had no order yet all that has happened to it so far.</summary>
    internal sealed record Open(StepRecord History) : StepOrder;

    /// <summary>Gives a pending attempt its place and times, or with none takes them away.</summary>
    internal sealed record Assign(Timetable? Timetable) : StepOrder;

    /// <summary>
    /// It waits for its conditions, or for word from its agent. A wait that has begun keeps its deadline, unless it is renewed.
    /// </summary>
    internal sealed record Wait(double TimeoutS, bool IsRenewed = false) : StepOrder;

    /// <summary>Reaches the next milestone, if it is due. The first starts the attempt, and the last completes it.</summary>
    internal sealed record Advance : StepOrder;

    /// <summary>
    /// Its agent has started a pending attempt, from so far into the work, or completed a running one. No milestone falls due.
    /// </summary>
    internal sealed record Confirm(double FromS) : StepOrder;

    /// <summary>
    /// Ends the attempt short. After FailedOver and Interrupted a new one opens, and after Failed if it is to be retried.
    /// </summary>
    internal sealed record Stop(StepState Outcome, string? Reason, bool IsRetried = false) : StepOrder;

    /// <summary>Opens a new attempt at a completed step, whose output has been lost.</summary>
    internal sealed record Redo : StepOrder;
}
