using OrbitalGrains.Execution.Lifecycle;

namespace OrbitalGrains.Execution.Agents;

/// <param name="Handlers">The names of the programs that the agent can run. Null for a plain protocol-0.1 agent, which lists none.</param>
/// <param name="Transitions">The agent carries transitions out itself.</param>
internal sealed record AgentRegistration(string Id, string? Version, IReadOnlyList<string>? Handlers, bool Transitions)
{
    public bool Equals(AgentRegistration? other) => other is not null
        && (Id, Version, Transitions, Handlers is null) == (other.Id, other.Version, other.Transitions, other.Handlers is null)
        && (Handlers ?? []).SequenceEqual(other.Handlers ?? []);

    public override int GetHashCode() => HashCode.Combine(Id, Version, Transitions);
}

/// <summary>A satellite's health as its agent measured it. Null stands for a value that it has not told.</summary>
internal sealed record Reading(double? BatteryPercent, double? TemperatureC)
{
    public static Reading None { get; } = new(null, null);

    public Reading Over(Reading older) => new(BatteryPercent ?? older.BatteryPercent, TemperatureC ?? older.TemperatureC);
}

/// <param name="IntervalS">The time until the next beat, at the latest.</param>
internal sealed record Beat(string AgentId, Reading Reading, Phase? State, double IntervalS);
