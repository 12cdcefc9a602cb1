using System.Net.Mime;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Scalar.AspNetCore;

namespace OrbitalGrains.Gateway.Reference;

/// <summary>The OpenAPI document, a page that shows it, and the schema of a request. They are alike for all, and need no key.</summary>
internal static class ReferenceApi
{
    private const string DocumentPath = "/openapi.json";

    // The browser itself then keeps the page from asking any other host for anything.
    private const string OwnFilesOnly = "default-src 'self' 'unsafe-inline' data: blob:; frame-ancestors 'none'";

    public static void AddReference(this IServiceCollection services) =>
        services.AddOpenApi(ApiDocument.Name, ApiDocument.Configure).AddSingleton<ApiDocument>();

    public static void MapReferenceApi(this IEndpointRouteBuilder app)
    {
        var pages = app.MapGroup("").AllowAnonymous().ExcludeFromDescription().AddEndpointFilter((context, next) =>
        {
            context.HttpContext.Response.Headers.ContentSecurityPolicy = OwnFilesOnly;
            return next(context);
        });
        pages.MapGet(
            DocumentPath, async (ApiDocument document) => TypedResults.Text(await document.JsonAsync(), MediaTypeNames.Application.Json))
            .WithSummary("This API, as OpenAPI 3.1.");
        pages.MapGet("/schema/request.json", () => TypedResults.Text(RequestSchema.Text, "application/schema+json"))
            .WithSummary("The JSON Schema of a plan request, for editors.");
        pages.MapScalarApiReference("/reference", page => page
                .WithTitle("OrbitalGrains API")
                .WithOpenApiRoutePattern(DocumentPath)
                .DisableDefaultFonts()
                .DisableTelemetry()
                .DisableAgent()
                .DisableMcp()
                .HideDeveloperTools()
                .HideClientButton())
            .WithSummary("The API's reference page.");
    }
}
