using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Execution.Live;

/// <summary>Reads an event that an agent posts.</summary>
internal static class ReportReader
{
    private static readonly Bounds MissionS = new("a time in seconds", -1e9, 1e9);

    /// <exception cref="RequestException">The body is no event.</exception>
    public static AgentReport Read(ReadOnlySpan<byte> body, string satelliteId) => FieldSet.ReadValid(JsonBody.Parse(body), fields =>
    {
        // A plain agent's payload may hold anything under any name, so a value of the wrong kind counts as absent.
        var payload = new FieldSet(fields["payload"] with { Findings = new() });
        var type = fields["type"].Required("an event type, such as step.started").Id() ?? "";
        return new AgentReport(satelliteId, type, fields["step_id"] is { Scalar: not "" } step ? step.Id() : null)
        {
            Attempt = payload["attempt"].Count(1, int.MaxValue),
            Number = payload["number"].Count(1, int.MaxValue),
            OccurredS = payload["occurred_s"].Number(MissionS),
            ProgressS = payload["progress_s", "resumed_from_s"].Number(Bounds.DurationS),
            Bundle = payload["bundle"].Id(),
            Segment = payload["segment"].Count(0, int.MaxValue),
            Tier = payload["tier"].AsWord<Tier>(),
            Passed = payload["passed"].Flag(),
            Reason = payload["reason"].Text(),
            BatteryPercent = payload["battery_percent", "actual_battery_percent"].Number(AgentRequests.BatteryPercent),
            TemperatureC = payload["temperature_c", "actual_temperature_c"].Number(Bounds.TemperatureC),
        };
    }).Result;
}
