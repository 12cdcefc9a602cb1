using System.Text.Json.Serialization;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Fleets;

/// <summary>A fleet as the API shows it.</summary>
internal sealed record FleetView(string Id, bool Degraded, int HeartbeatIntervalMs, int SatelliteCount, int PresentCount, long EventCount)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<MemberView>? Satellites { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Warning>? Warnings { get; init; }

    public static FleetView Of(FleetState fleet) =>
        new(fleet.Id, fleet.Degraded, IntervalMs(fleet.PresentCount), fleet.MemberCount, fleet.PresentCount, fleet.Seq)
        {
            Satellites = fleet.Members?.Select(MemberView.Of).ToArray(),
        };

    public static int IntervalMs(int presentCount) => (int)Math.Round(1000 * Heartbeats.IntervalS(presentCount));
}

/// <param name="Interrupted">It is in SAFE for another's trouble.</param>
/// <param name="Ailment">The health threshold that it has crossed.</param>
internal sealed record MemberView(
    string Id,
    string Name,
    string State,
    string Role,
    bool Present,
    Presence Presence,
    bool Interrupted,
    Contact Contact,
    double? BatteryPercent,
    double? TemperatureC,
    Ailment? Ailment,
    DateTime? LastHeard,
    AgentRegistration? Agent)
{
    public static MemberView Of(MemberState member)
    {
        var ((self, ailment, agent, _), config, pulse) = member;
        return new(
            self.Id, self.Name, self.Phase.Word(), self.Role.Word(), self.Presence == Presence.Present, self.Presence, self.IsInterrupted,
            config.Contact, pulse?.Reading.BatteryPercent, pulse?.Reading.TemperatureC, ailment, pulse?.At.UtcDateTime, agent);
    }
}

/// <summary>A satellite's answer to a command, with its state and role afterwards.</summary>
/// <param name="Error">Why it refused.</param>
internal sealed record CommandAnswer(string Id, string Name, bool Accepted, string State, string Role, string? Error)
{
    public static CommandAnswer Of(Announcement self, string? refusal = null) =>
        new(self.Id, self.Name, refusal is null, self.Phase.Word(), self.Role.Word(), refusal);
}

internal sealed record CommandResult(string Command, IReadOnlyList<CommandAnswer> Satellites, IReadOnlyList<Warning> Warnings);

internal sealed record FleetPage(IReadOnlyList<FleetView> Fleets, long Total, long Offset, int Limit);
