using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Gateway.Access;
using OrbitalGrains.Grains.Fleets;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Gateway.Agents;

/// <summary>The registered agent that a request comes from.</summary>
/// <param name="SatelliteId">Or <c>ground</c>.</param>
internal sealed record Sender(Tenant Tenant, string SatelliteId)
{
    public static async ValueTask<Sender> BindAsync(HttpContext http)
    {
        if (http.Request.Headers[AgentRequests.IdHeader].ToString().Trim() is not { Length: > 0 } agentId)
        {
            throw new RequestException(
                RequestException.ValidationError,
                $"The header {AgentRequests.IdHeader} is missing; it must be the id that the agent registered with.");
        }

        var (caller, agents) = (Caller.Of(http), http.RequestServices.GetRequiredService<AgentService>());
        return await agents.SatelliteOfAsync(caller.Tenant, agentId, caller.SatelliteId) is { } sight
            ? new Sender(caller.Tenant, sight.Status.Self.Id)
            : throw new NotRegisteredException(agentId);
    }
}

internal sealed class NotRegisteredException(string agentId) : Exception(
    $"Agent {Wording.Quote(agentId)} is not registered: it never was, it has departed, or another agent has taken its satellite. "
    + "Register with POST /api/agent/register.");
