using System.Text.Json.Serialization;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Satellites;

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

    [JsonIgnore]
    public Ailment? Ailment => Health.AilmentOf(Soc, TemperatureC ?? 0);

    [JsonIgnore]
    public bool IsEligible => Health.IsEligible(Soc, TemperatureC ?? 0);

    // A value that is not told crosses no threshold.
    private double Soc => Health.SocOf(BatteryPercent) ?? 1;

    public Reading Over(Reading older) => new(BatteryPercent ?? older.BatteryPercent, TemperatureC ?? older.TemperatureC);
}

/// <param name="IntervalS">The time until the next beat, at the latest.</param>
internal sealed record Beat(string AgentId, Reading Reading, Phase? State, double IntervalS);
