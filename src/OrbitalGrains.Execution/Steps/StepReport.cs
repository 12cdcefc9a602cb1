using System.Text.Json.Serialization;

namespace OrbitalGrains.Execution.Steps;

/// <param name="Place">A satellite's index or the ground; null until the attempt is given one.</param>
internal sealed record Attempt(int Number, StepState State, int? Place = null)
{
    public double? StartedS { get; init; }

    public double? EndedS { get; init; }

    public double ResumedFromS { get; init; }

    /// <summary>Why it ended short.</summary>
    public string? Reason { get; init; }
}

/// <param name="Next">The milestone that the present attempt reaches next.</param>
/// <param name="WaitEndsS">The deadline of its wait for its conditions.</param>
internal sealed record StepReport(IReadOnlyList<Attempt> Attempts, Milestone? Next, double? WaitEndsS)
{
    public static StepReport Fresh { get; } = new([new(1, StepState.Pending)], null, null);

    [JsonIgnore]
    public Attempt Current => Attempts[^1];
}

/// <param name="Refusal">Why the order changed nothing.</param>
internal sealed record StepReply(StepReport Report, string? Refusal = null);
