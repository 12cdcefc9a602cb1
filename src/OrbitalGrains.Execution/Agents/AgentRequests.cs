using System.Text.Json;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Execution.Agents;

/// <summary>
/// Reads what agents send. Each reader takes the <c>X-Agent-ID</c> header, which stands in for a missing <c>agent_id</c>.
/// </summary>
internal static class AgentRequests
{
    public const string IdHeader = "X-Agent-ID";
    public const string NotRegisteredCode = "not_registered";

    private const int MaxHandlers = 1000;

    // A gauge may read a little past its ends, and that must not cost the satellite its heartbeat.
    public static readonly Bounds BatteryPercent = new("a charge in percent", -10, 110);
    private static readonly Bounds IntervalMs = new("a time in milliseconds", 100, 86_400_000);

    /// <exception cref="RequestException">The body has faults.</exception>
    public static ((string SatelliteId, AgentRegistration Agent) Request, IReadOnlyList<Warning> Warnings) ReadRegistration(
        ReadOnlySpan<byte> body, string? header) => FieldSet.ReadValid(JsonBody.Parse(body), fields =>
    {
        fields.Allow("satellite_name");
        var satelliteId = fields["satellite_id"].Required("the id of the agent's satellite").Id();
        var handlers = fields["handlers"];
        return (Roster.PlainId(satelliteId ?? ""), new AgentRegistration(
            AgentId(fields, header),
            fields["agent_version"].Text(),
            handlers.IsGiven ? [.. handlers.List(MaxHandlers).Select(handler => handler.Id()).OfType<string>().Distinct()] : null,
            fields["transitions"].Flag() ?? false));
    });

    /// <summary>Telemetry may hold any other readings, so unknown fields pass.</summary>
    /// <exception cref="RequestException">The body has faults.</exception>
    public static Beat ReadBeat(ReadOnlySpan<byte> body, string? header) => FieldSet.ReadValid(JsonBody.Parse(body), fields => new Beat(
        AgentId(fields, header),
        new(fields["battery_percent"].Number(BatteryPercent), fields["temperature_c"].Number(Bounds.TemperatureC)),
        fields["state"].Word<Phase>(),
        fields["interval_ms"].Number(IntervalMs) / 1000 ?? Heartbeats.LongestIntervalS)).Result;

    /// <returns>The agent's id.</returns>
    /// <exception cref="RequestException">The body has faults.</exception>
    public static string ReadDeparture(ReadOnlySpan<byte> body, string? header) =>
        FieldSet.ReadValid(body.IsEmpty ? JsonBody.Parse("{}") : JsonBody.Parse(body), fields => AgentId(fields, header)).Result;

    private static string AgentId(FieldSet fields, string? header)
    {
        var field = fields["agent_id"];
        if (!field.IsGiven && !string.IsNullOrWhiteSpace(header))
        {
            field = field with { Value = JsonSerializer.SerializeToElement(header) };
        }

        return field.Required("the agent's id, here or in the header X-Agent-ID").Id() ?? "";
    }
}
