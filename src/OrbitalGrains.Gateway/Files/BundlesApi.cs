using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Gateway.Agents;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Gateway.Requests;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Files;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Gateway.Files;

/// <summary>How agents store and fetch bundles. The query names one by <c>step_id</c>, <c>attempt</c> and <c>name</c>.</summary>
internal static class BundlesApi
{
    public static void MapBundlesApi(this IEndpointRouteBuilder app)
    {
        var api = app.MapGroup("/api/deployments/{id}/bundle").WithTags("Agents");
        api.MapPut("/", Commit).WithSummary("Commits a bundle by its manifest, or tells which of its files are missing.");
        api.MapPut("/{sha256}", PutFile).WithSummary("Stores one file of a bundle, of any size.");
        api.MapGet("/", GetManifest).WithSummary("The manifest of a bundle that has reached the agent.");
        api.MapGet("/{sha256}", GetFile).WithSummary("One file of a bundle that has reached the agent.");
    }

    public static async Task<Results<FileStreamHttpResult, ProblemHttpResult>> SendFileAsync(
        HttpContext http, BundleStore bundles, BundleAddress address, string sha256)
    {
        if (await bundles.OpenAsync(address, sha256, http.RequestAborted) is not var (content, bytes))
        {
            return Problem.NoSuch("file", sha256);
        }

        http.Response.ContentLength = bytes;
        return TypedResults.Stream(content, "application/octet-stream");
    }

    private static async Task<Results<Ok<BundleReceipt>, ProblemHttpResult>> Commit(
        string id, RequestBody body, HttpContext http, Sender sender, LiveRunService runs, BundleStore bundles)
    {
        var address = AddressOf(id, http, sender);
        return await runs.RefuseStoreAsync(sender.Tenant, id, sender.SatelliteId, address.Bundle) is { } refusal
            ? Problem.Conflict(refusal)
            : TypedResults.Ok(await bundles.CommitAsync(address, ReadManifest(body), http.RequestAborted));
    }

    private static async Task<Results<NoContent, ProblemHttpResult>> PutFile(
        string id, string sha256, HttpContext http, Sender sender, LiveRunService runs, BundleStore bundles)
    {
        var address = AddressOf(id, http, sender);
        if (await runs.RefuseStoreAsync(sender.Tenant, id, sender.SatelliteId, address.Bundle) is { } refusal)
        {
            return Problem.Conflict(refusal);
        }

        await bundles.AddFileAsync(address, sha256, http.Request.Body, http.RequestAborted);
        return TypedResults.NoContent();
    }

    private static async Task<Results<Ok<BundleManifest>, ProblemHttpResult>> GetManifest(
        string id, HttpContext http, Sender sender, LiveRunService runs, BundleStore bundles)
    {
        var address = AddressOf(id, http, sender);
        return await runs.RefuseFetchAsync(sender.Tenant, id, sender.SatelliteId, address.Bundle) is { } refusal
            ? Problem.Conflict(refusal)
            : TypedResults.Ok(await bundles.ManifestAsync(address, http.RequestAborted));
    }

    private static async Task<Results<FileStreamHttpResult, ProblemHttpResult>> GetFile(
        string id, string sha256, HttpContext http, Sender sender, LiveRunService runs, BundleStore bundles)
    {
        var address = AddressOf(id, http, sender);
        return await runs.RefuseFetchAsync(sender.Tenant, id, sender.SatelliteId, address.Bundle) is { } refusal
            ? Problem.Conflict(refusal)
            : await SendFileAsync(http, bundles, address, sha256);
    }

    private static BundleAddress AddressOf(string id, HttpContext http, Sender sender) => new(
        sender.Tenant, id,
        new(Query.Text(http.Request, "step_id"), Query.RequiredCount(http.Request, "attempt"), Query.Text(http.Request, "name")));

    private static BundleManifest ReadManifest(RequestBody body)
    {
        try
        {
            return JsonSerializer.Deserialize<BundleManifest>(body.Bytes.Span, Json.Options) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new RequestException(
                RequestException.InvalidBody,
                $"The manifest cannot be read at {error.Path ?? "$"}. Send {{\"files\": [{{path, bytes, sha256}}]}}.");
        }
    }
}
