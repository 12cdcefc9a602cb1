using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Core.Features;
using OrbitalGrains.Gateway.Access;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Plans;

namespace OrbitalGrains.Gateway.Limits;

/// <summary>Lets only a few requests at once hold much memory. Each keeps its place until its answer is sent.</summary>
internal sealed class Admission(PlanningGate gate, DeploymentIndex deployments, ServiceLimits limits)
{
    // A client that dawdles would keep others from its place.
    private static readonly MinDataRate LeastRate = new(bytesPerSecond: 16 << 10, gracePeriod: TimeSpan.FromSeconds(10));

    private readonly FairQueue _bulk = new(width: 2, spare: 2);

    /// <summary>Waits for the request's place, unless it has one.</summary>
    /// <exception cref="BusyException">Too many of its tenant's are waiting.</exception>
    public async Task EnterAsync(HttpContext http)
    {
        if (http.Items.TryAdd(this, null))
        {
            var queue = RouteRules.Of(http)?.Load == Load.Planning ? gate.Requests : _bulk;
            http.Response.RegisterForDispose(await queue.EnterAsync(Caller.Of(http).Tenant, limits.QueuedRequests, http.RequestAborted));
            http.Features.Get<IHttpMinRequestBodyDataRateFeature>()?.MinDataRate = LeastRate;
            http.Features.Get<IHttpMinResponseDataRateFeature>()?.MinDataRate = LeastRate;
        }
    }

    /// <summary>Each unfinished run holds its plan in memory. As with rates, a service without keys sets no limit.</summary>
    /// <exception cref="BusyException">The tenant has as many as it may.</exception>
    public async Task AllowRunAsync(Caller caller, string? idempotencyKey, CancellationToken cancellation)
    {
        if (caller.Key is not null
            && await deployments.WouldExceedAsync(caller.Tenant, idempotencyKey, limits.UnfinishedRuns, cancellation))
        {
            throw new BusyException(
                $"You have reached the limit unfinished_runs of {limits.UnfinishedRuns}. Cancel a run, or wait for one to end.");
        }
    }
}
