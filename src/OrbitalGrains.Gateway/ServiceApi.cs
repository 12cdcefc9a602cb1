using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;
using OrbitalGrains.Gateway.Access;
using OrbitalGrains.Gateway.Limits;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Gateway.Requests;
using OrbitalGrains.Grains;
using OrbitalGrains.Grains.Recovery;

namespace OrbitalGrains.Gateway;

internal static class ServiceApi
{
    public static void MapServiceApi(this IEndpointRouteBuilder app)
    {
        app.MapGet("/v1", GetIndex).WithSummary("This index.");
        app.MapGet("/v1/limits", GetLimits).WithSummary("The limits that this service sets on requests.");
        app.MapGet("/healthz", GetLiveness).WithSummary("Whether the process is alive.");
        app.MapGet("/readyz", GetReadiness).WithSummary("Whether the service is ready for work.");
    }

    private static Ok<ServiceIndex> GetIndex(EndpointDataSource endpoints) => TypedResults.Ok(new ServiceIndex(
        "OrbitalGrains",
        Product.Version,
        [
            .. from endpoint in endpoints.Endpoints.OfType<RouteEndpoint>()
               let summary = endpoint.Metadata.GetMetadata<EndpointSummaryAttribute>()?.Summary
               from method in endpoint.Metadata.GetRequiredMetadata<IHttpMethodMetadata>().HttpMethods
               select new RouteEntry(method, RouteRules.PathOf(endpoint), summary),
        ]));

    private static Ok<Dictionary<string, int>> GetLimits(ServiceLimits limits) =>
        TypedResults.Ok(ServiceLimits.All.ToDictionary(limit => limit.Name, limit => limit.Of(limits)));

    private static Ok<Health> GetLiveness() => TypedResults.Ok(new Health("alive"));

    private static Results<Ok<Health>, ProblemHttpResult> GetReadiness(
        ISiloStatusOracle silo, StorageWatch storage, IHostApplicationLifetime lifetime) =>
        storage.IsAway ? Problem.Unavailable(OutageMiddleware.StorageIsAway)
        : silo.CurrentStatus == SiloStatus.Active && !lifetime.ApplicationStopping.IsCancellationRequested
            ? TypedResults.Ok(new Health("ready"))
        : Problem.Unavailable("The silo is starting or stopping.");

    private sealed record ServiceIndex(string Name, string Version, IReadOnlyList<RouteEntry> Routes);

    private sealed record RouteEntry(string Method, string Path, string? Summary);

    private sealed record Health(string Status);
}
