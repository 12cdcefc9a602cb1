using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OrbitalGrains.Gateway.Access;
using OrbitalGrains.Gateway.Agents;
using OrbitalGrains.Gateway.Catalog;
using OrbitalGrains.Gateway.Deployments;
using OrbitalGrains.Gateway.Erasure;
using OrbitalGrains.Gateway.Files;
using OrbitalGrains.Gateway.Fleets;
using OrbitalGrains.Gateway.Limits;
using OrbitalGrains.Gateway.Pages;
using OrbitalGrains.Gateway.Plans;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Gateway.Reference;
using OrbitalGrains.Gateway.Requests;
using OrbitalGrains.Gateway.Timelines;
using OrbitalGrains.Grains.Access;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Gateway;

/// <summary>The HTTP API, in a host that also runs a silo. It keeps no state of its own.</summary>
internal static class GatewaySetup
{
    public static void AddGateway(this WebApplicationBuilder builder, GatewayOptions options)
    {
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;

            // RequestBody holds the limit. Kestrel's own would cut off a client that is still sending, before it could read the 413.
            kestrel.Limits.MaxRequestBodySize = null;
        });
        builder.Services.AddRoutingCore().AddReference();
        builder.Services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.PropertyNamingPolicy = Json.Options.PropertyNamingPolicy;
            foreach (var converter in Json.Options.Converters)
            {
                json.SerializerOptions.Converters.Add(converter);
            }
        });

        builder.Services.AddSingleton(options).AddSingleton(options.Limits).AddSingleton(options.Limits.Request);
        builder.Services.AddSingleton<Rates>().AddSingleton<Admission>();
        builder.Services.AddSingleton<KeyStore>().AddSingleton<KeyRing>()
            .AddHostedService(services => services.GetRequiredService<KeyRing>());

        // Handlers take the tenant of the request from here.
        builder.Services.AddHttpContextAccessor();
        builder.Services.AddScoped(services => Caller.Of(services.GetRequiredService<IHttpContextAccessor>().HttpContext!).Tenant);
    }

    public static void MapGateway(this WebApplication app)
    {
        app.UseMiddleware<ProblemMiddleware>();
        app.UseMiddleware<ShutdownMiddleware>();
        app.UseRouting();
        app.UseMiddleware<OutageMiddleware>();
        app.UseMiddleware<AccessMiddleware>();
        app.UseMiddleware<LimitMiddleware>();

        app.MapServiceApi();
        app.MapConsolePages();
        app.MapReferenceApi();
        app.MapCatalogApi();
        app.MapPlansApi();
        app.MapDeploymentsApi();
        app.MapTimelinesApi();
        app.MapErasureApi();
        app.MapFleetsApi();
        app.MapAgentsApi();
        app.MapWorkApi();
        app.MapBundlesApi();
        app.MapResultsApi();
    }
}
