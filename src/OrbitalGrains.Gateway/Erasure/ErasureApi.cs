using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Grains.Erasure;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Gateway.Erasure;

internal static class ErasureApi
{
    public static void MapErasureApi(this IEndpointRouteBuilder app)
    {
        app.MapDelete("/v1/plan/{id}", DeletePlan).WithTags("Planning").WithSummary("Deletes a plan that no deployment needs.");
        app.MapDelete("/api/deployments/{id}/record", DeleteRecord).WithTags("Deployments")
            .WithSummary("Deletes an ended deployment, with its events and files.");
    }

    private static async Task<Results<NoContent, ProblemHttpResult>> DeletePlan(
        string id, Tenant tenant, Eraser eraser, CancellationToken cancellation) =>
        Reply("plan", id, await eraser.ErasePlanAsync(tenant, id).WaitAsync(cancellation));

    private static async Task<Results<NoContent, ProblemHttpResult>> DeleteRecord(
        string id, Tenant tenant, Eraser eraser, CancellationToken cancellation) =>
        Reply("deployment", id, await eraser.EraseDeploymentAsync(tenant, id).WaitAsync(cancellation));

    private static Results<NoContent, ProblemHttpResult> Reply(string kind, string id, Erased? erased) => erased switch
    {
        null => Problem.NoSuch(kind, id),
        { Refusal: { } refusal } => Problem.Conflict(refusal),
        _ => TypedResults.NoContent(),
    };
}
