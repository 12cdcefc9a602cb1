using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Gateway.Requests;
using OrbitalGrains.Grains.Catalog;
using OrbitalGrains.Grains.Catalog.Sync;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Gateway.Catalog;

internal static class CatalogApi
{
    public static void MapCatalogApi(this IEndpointRouteBuilder app)
    {
        var api = app.MapGroup("/v1/catalog").WithTags("Catalogue");
        api.MapPost("/", Import).WithSummary("Imports a file of orbital elements.");
        api.MapPost("/sync", Sync).WithSummary("Imports a group or a satellite from CelesTrak.");
        api.MapGet("/{id}", GetNewest).WithSummary("A satellite's newest elements.");
    }

    private static async Task<Ok<FileImport>> Import(
        RequestBody body, Tenant tenant, ElementCatalog catalog, CancellationToken cancellation)
    {
        var file = ElementFile.Read(body.Bytes.Span);
        var (imported, unchanged, skipped, warnings) = await catalog.ImportAsync(tenant, file, cancellation);
        return TypedResults.Ok(
            new FileImport(imported, unchanged, skipped, warnings, [.. file.Elements.Select(set => set.CatalogNumber).Distinct()]));
    }

    private static async Task<Ok<SyncResult>> Sync(RequestBody body, Tenant tenant, CatalogSync sync, CancellationToken cancellation) =>
        TypedResults.Ok(await sync.SyncAsync(tenant, GpQuery.Read(body.Bytes.Span), cancellation));

    private static async Task<Results<Ok<ElementSet>, ProblemHttpResult>> GetNewest(
        string id, Tenant tenant, ElementCatalog catalog, CancellationToken cancellation) =>
        CatalogNumbers.Read(id) is { } number && await catalog.NewestAsync(tenant, number, cancellation) is { } elements
            ? TypedResults.Ok(elements)
            : Problem.NotFound($"The catalogue has no satellite with the number {Wording.Quote(id)}. POST its elements to /v1/catalog.");

    /// <param name="SatelliteIds">Those of the file, in its order, as a request names a fleet.</param>
    private sealed record FileImport(
        int Imported,
        int Unchanged,
        IReadOnlyList<SkippedRecord> Skipped,
        IReadOnlyList<ElementWarning> Warnings,
        IReadOnlyList<long> SatelliteIds);
}
