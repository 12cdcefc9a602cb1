using System.Net;
using System.Text.Json.Nodes;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Fleets;

/// <summary>In these calls an agent has its satellite's id.</summary>
internal static class FleetCalls
{
    public static Task<JsonNode> RegisterAsync(this Server api, string id, string fields = "") =>
        api.CallAsync(
            HttpStatusCode.Created, "POST /api/agent/register", $$"""{ {{fields}} "agent_id": "{{id}}", "satellite_id": "{{id}}"}""");

    public static Task<JsonNode> BeatAsync(this Server api, string id, string fields = "") =>
        api.CallAsync(HttpStatusCode.OK, "POST /api/agent/telemetry", $$"""{ {{fields}} "status": "idle"}""", $"X-Agent-ID: {id}");

    public static Task<JsonNode> CommandAsync(this Server api, string fleet, string command, string fields = "") =>
        api.CallAsync(HttpStatusCode.Accepted, $"POST /v1/fleets/{fleet}/commands", $$"""{ {{fields}} "command": "{{command}}"}""");

    public static async Task<string> EachAsync(this Server api, string fleet, string field) =>
        string.Join(' ', (await api.GetAsync($"/v1/fleets/{fleet}"))["satellites"].Each(field));
}
