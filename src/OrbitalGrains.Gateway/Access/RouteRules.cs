using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using OrbitalGrains.Grains.Access;

namespace OrbitalGrains.Gateway.Access;

/// <summary>What a request costs, which decides the queue and the rate that it falls under.</summary>
internal enum Load
{
    Light,
    Heartbeat,
    Planning,

    /// <summary>It holds a large document in memory.</summary>
    Bulk,

    /// <summary>Its body is streamed to storage.</summary>
    File,
}

/// <param name="Scope">Null where no key is needed.</param>
internal sealed record RouteRule(KeyScope? Scope, Load Load = Load.Light)
{
    /// <summary>An operate key may do all that its tenant's other keys may.</summary>
    public bool Admits(KeyScope held) => Scope is null || held == Scope || held == KeyScope.Operate;
}

/// <summary>Who may call each route, in one place for review. No key opens a route that is not here.</summary>
internal static class RouteRules
{
    private static readonly RouteRule Open = new(Scope: null);
    private static readonly RouteRule Read = new(KeyScope.Read);
    private static readonly RouteRule Operate = new(KeyScope.Operate);
    private static readonly RouteRule Agent = new(KeyScope.Agent);

    private static readonly Dictionary<string, RouteRule> Rules = new()
    {
        ["GET /healthz"] = Open,
        ["GET /readyz"] = Open,
        ["GET /v1"] = Read,
        ["GET /v1/limits"] = Read,

        ["POST /v1/catalog"] = Operate with { Load = Load.Bulk },
        ["POST /v1/catalog/sync"] = Operate with { Load = Load.Bulk },
        ["GET /v1/catalog/{id}"] = Read,

        ["GET /v1/presets"] = Read,
        ["GET /v1/examples"] = Read,
        ["POST /v1/environment"] = Operate with { Load = Load.Planning },
        ["POST /v1/plan"] = Operate with { Load = Load.Planning },
        ["POST /v1/constellation/plan"] = Operate with { Load = Load.Planning },
        ["GET /v1/plan/{id}"] = Read with { Load = Load.Bulk },
        ["GET /v1/plan/{id}/events"] = Read with { Load = Load.Bulk },
        ["GET /v1/plan/{id}/timeline"] = Read with { Load = Load.Bulk },
        ["DELETE /v1/plan/{id}"] = Operate,

        ["POST /api/deployments"] = Operate,
        ["GET /api/deployments"] = Read,
        ["GET /api/deployments/{id}"] = Read,
        ["DELETE /api/deployments/{id}"] = Operate,
        ["DELETE /api/deployments/{id}/record"] = Operate,
        ["POST /api/deployments/{id}/faults"] = Operate,
        ["POST /api/deployments/{id}/resume"] = Operate,
        ["GET /api/deployments/{id}/events"] = Read,
        ["GET /api/deployments/{id}/timeline"] = Read with { Load = Load.Bulk },
        ["GET /api/deployments/{id}/results"] = Read,
        ["GET /api/deployments/{id}/results/{sha256}"] = Read,
        ["GET /api/deployments/{id}/logs"] = Read,
        ["GET /api/deployments/{id}/logs/{sha256}"] = Read,

        ["GET /v1/fleets"] = Read,
        ["PUT /v1/fleets/{id}"] = Operate with { Load = Load.Bulk },
        ["GET /v1/fleets/{id}"] = Read,
        ["DELETE /v1/fleets/{id}"] = Operate,
        ["POST /v1/fleets/{id}/commands"] = Operate,
        ["GET /v1/fleets/{id}/events"] = Read,

        ["POST /api/agent/register"] = Agent,
        ["POST /api/agent/telemetry"] = Agent with { Load = Load.Heartbeat },
        ["POST /api/agent/depart"] = Agent,
        ["GET /api/agent/workloads"] = Agent,
        ["GET /api/agent/workloads/all"] = Agent,
        ["POST /api/deployments/{id}/events"] = Agent,
        ["PUT /api/deployments/{id}/bundle"] = Agent,
        ["PUT /api/deployments/{id}/bundle/{sha256}"] = Agent with { Load = Load.File },
        ["GET /api/deployments/{id}/bundle"] = Agent,
        ["GET /api/deployments/{id}/bundle/{sha256}"] = Agent,
    };

    public static string PathOf(RouteEndpoint endpoint) => $"/{endpoint.RoutePattern.RawText!.Trim('/')}";

    /// <param name="route">Such as <c>GET /v1/plan/{id}</c>.</param>
    public static RouteRule? Of(string route) => Rules.GetValueOrDefault(route);

    /// <summary>Static pages are marked anonymous. A request that no route takes needs a key before it is told so.</summary>
    public static RouteRule? Of(HttpContext http) => http.GetEndpoint() is not RouteEndpoint endpoint ? Read
        : endpoint.Metadata.GetMetadata<IAllowAnonymous>() is not null ? Open
        : Of($"{http.Request.Method.ToUpperInvariant()} {PathOf(endpoint)}");
}
