using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Gateway.Access;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Gateway.Requests;
using OrbitalGrains.Grains.Fleets;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Gateway.Agents;

internal static class AgentsApi
{
    public static void MapAgentsApi(this IEndpointRouteBuilder app)
    {
        var api = app.MapGroup("/api/agent").WithTags("Agents");
        api.MapPost("/register", Register).WithSummary("An agent arrives, and its satellite is present.");
        api.MapPost("/telemetry", Beat).WithSummary("An agent's heartbeat.").WithMetadata(new TriedWithoutStorage());
        api.MapPost("/depart", Depart).WithSummary("An agent leaves in order.");
    }

    private static async Task<Results<Created<Registered>, ProblemHttpResult>> Register(
        RequestBody body, [FromHeader(Name = AgentRequests.IdHeader)] string? header, Caller caller, AgentService agents)
    {
        var ((satelliteId, agent), warnings) = AgentRequests.ReadRegistration(body.Bytes.Span, header);
        if (caller.SatelliteId is { } own && !own.Equals(satelliteId, StringComparison.OrdinalIgnoreCase))
        {
            return Problem.Forbidden($"This key speaks for satellite {Wording.Quote(own)}, not for {Wording.Quote(satelliteId)}.");
        }

        var sight = await agents.RegisterAsync(caller.Tenant, satelliteId, agent, caller.SatelliteId);
        if (sight.FleetId is null)
        {
            warnings =
                [.. warnings, new("no_fleet", $"Satellite {Wording.Quote(satelliteId)} is in no fleet, so no command reaches it yet.")];
        }

        var self = sight.Status.Self;
        return TypedResults.Created((string?)null, new Registered(
            agent.Id, "registered", self.Id, sight.FleetId, self.Phase.Word(), FleetView.IntervalMs(sight.PresentCount), warnings));
    }

    private static async Task<Results<Ok<BeatAnswer>, ProblemHttpResult>> Beat(
        RequestBody body, [FromHeader(Name = AgentRequests.IdHeader)] string? header, Caller caller, AgentService agents)
    {
        var beat = AgentRequests.ReadBeat(body.Bytes.Span, header);
        return await agents.BeatAsync(caller.Tenant, beat, caller.SatelliteId) is { } sight
            ? TypedResults.Ok(
                new BeatAnswer(Ok: true, FleetView.IntervalMs(sight.PresentCount), sight.Status.Self.Phase.Word(), sight.Wanted?.Word()))
            : NotRegistered(beat.AgentId);
    }

    private static async Task<Results<Ok<Departed>, ProblemHttpResult>> Depart(
        RequestBody body, [FromHeader(Name = AgentRequests.IdHeader)] string? header, Caller caller, AgentService agents)
    {
        var agentId = AgentRequests.ReadDeparture(body.Bytes.Span, header);
        return await agents.DepartAsync(caller.Tenant, agentId, caller.SatelliteId) is null
            ? NotRegistered(agentId)
            : TypedResults.Ok(new Departed(Ok: true));
    }

    private static ProblemHttpResult NotRegistered(string agentId) => Problem.NotRegistered(new(agentId));

    private sealed record Departed(bool Ok);
}
