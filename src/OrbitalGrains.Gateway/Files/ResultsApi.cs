using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Gateway.Requests;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Files;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Gateway.Files;

/// <summary>A live run's files, for its users.</summary>
internal static class ResultsApi
{
    public static void MapResultsApi(this IEndpointRouteBuilder app)
    {
        var api = app.MapGroup("/api/deployments/{id}").WithTags("Deployments");
        api.MapGet("/results", ListResults).WithSummary("The files of each output that has reached the ground.");
        api.MapGet("/results/{sha256}", GetResult).WithSummary("One file of the result that step_id names.");
        api.MapGet("/logs", ListLogs).WithSummary("The log of each attempt that ran a handler.");
        api.MapGet("/logs/{sha256}", GetLog).WithSummary("The log that step_id and attempt name.");
    }

    private static async Task<Results<Ok<BundleList>, ProblemHttpResult>> ListResults(
        string id, Tenant tenant, LiveRunService runs, BundleStore bundles, CancellationToken cancellation) =>
        await ListAsync(tenant, id, await runs.ResultsAsync(tenant, id), bundles, cancellation);

    private static async Task<Results<FileStreamHttpResult, ProblemHttpResult>> GetResult(
        string id, string sha256, HttpContext http, Tenant tenant, LiveRunService runs, BundleStore bundles)
    {
        var stepId = Query.Text(http.Request, "step_id");
        return await runs.ResultsAsync(tenant, id) is not { } results ? Problem.NoSuch("deployment", id)
            : results.FirstOrDefault(result => result.StepId == stepId) is not { } bundle ? Problem.NoSuch("result of step", stepId)
            : await BundlesApi.SendFileAsync(http, bundles, new(tenant, id, bundle), sha256);
    }

    private static async Task<Results<Ok<BundleList>, ProblemHttpResult>> ListLogs(
        string id, Tenant tenant, DeploymentService deployments, BundleStore bundles, CancellationToken cancellation)
    {
        var steps = (await deployments.ViewAsync(tenant, id))?.Steps;
        var logs = steps?.SelectMany(step => step.Attempts, (step, attempt) => new BundleRef(step.StepId, attempt.Attempt, BundleRef.Log));
        return await ListAsync(tenant, id, logs, bundles, cancellation);
    }

    private static Task<Results<FileStreamHttpResult, ProblemHttpResult>> GetLog(
        string id, string sha256, HttpContext http, Tenant tenant, BundleStore bundles)
    {
        var log = new BundleRef(Query.Text(http.Request, "step_id"), Query.RequiredCount(http.Request, "attempt"), BundleRef.Log);
        return BundlesApi.SendFileAsync(http, bundles, new(tenant, id, log), sha256);
    }

    /// <param name="wanted">Null where there is no such run. Those with no files are left out.</param>
    private static async Task<Results<Ok<BundleList>, ProblemHttpResult>> ListAsync(
        Tenant tenant, string id, IEnumerable<BundleRef>? wanted, BundleStore bundles, CancellationToken cancellation)
    {
        var found = new List<StoredBundle>();
        foreach (var bundle in wanted ?? [])
        {
            if (await bundles.ManifestAsync(new(tenant, id, bundle), cancellation) is { Files: { Count: > 0 } files })
            {
                found.Add(new(bundle.StepId, bundle.Attempt, files));
            }
        }

        return wanted is null ? Problem.NoSuch("deployment", id) : TypedResults.Ok(new BundleList(id, found));
    }
}
