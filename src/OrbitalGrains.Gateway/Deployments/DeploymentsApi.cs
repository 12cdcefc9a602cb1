using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Requests;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Gateway.Access;
using OrbitalGrains.Gateway.Limits;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Gateway.Requests;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Gateway.Deployments;

internal static class DeploymentsApi
{
    public static void MapDeploymentsApi(this IEndpointRouteBuilder app)
    {
        var api = app.MapGroup("/api/deployments").WithTags("Deployments");
        api.MapPost("/", Create).WithSummary("Runs a stored plan.");
        api.MapGet("/", List).WithSummary("A page of deployments, newest first.");
        api.MapGet("/{id}", Get).WithSummary("A deployment, with its steps and satellites.");
        api.MapDelete("/{id}", Cancel).WithSummary("Cancels a deployment. Its record stays.");
        api.MapPost("/{id}/faults", InjectFault).WithSummary("Injects a fault into a simulated run.");
        api.MapPost("/{id}/resume", Resume).WithSummary("Goes on after an interrupt.");
        api.MapGet("/{id}/events", GetEvents).WithSummary("A page of events, or with Accept: text/event-stream a live feed.");
    }

    private static async Task<Results<Created<NewDeployment>, ProblemHttpResult>> Create(
        RequestBody body,
        [FromHeader(Name = "Idempotency-Key")] string? idempotencyKey,
        Caller caller,
        Admission admission,
        PlanStore plans,
        DeploymentService deployments,
        CancellationToken cancellation)
    {
        var request = DeploymentRequest.Read(body.Bytes.Span);
        if (await plans.FindAsync(caller.Tenant, request.PlanId, cancellation) is not { } plan)
        {
            return Problem.NoSuch("plan", request.PlanId);
        }

        var (settings, warnings) = request.Resolve(plan.Mission);
        var key = string.IsNullOrWhiteSpace(idempotencyKey) ? null : idempotencyKey;
        await admission.AllowRunAsync(caller, key, cancellation);
        var answer = await deployments.CreateAsync(caller.Tenant, new DeploymentOrder(plan.Id, settings), key, cancellation);
        var (run, refusal) = answer;
        return refusal is null
            ? TypedResults.Created($"/api/deployments/{run.Id}", new NewDeployment(run.Id, run.PlanId, run.Mode, run.Status, warnings))
            : Problem.Conflict(refusal, answer.IsTurnedAway ? null : run.Id);
    }

    private static async Task<Ok<DeploymentPage>> List(
        Paging page, Tenant tenant, DeploymentService deployments, CancellationToken cancellation) =>
        TypedResults.Ok(await deployments.ListAsync(tenant, page.Offset, page.Limit, cancellation));

    private static async Task<Results<Ok<RunView>, ProblemHttpResult>> Get(string id, Tenant tenant, DeploymentService deployments) =>
        await deployments.ViewAsync(tenant, id) is { } run ? TypedResults.Ok(run) : NoSuchDeployment(id);

    private static async Task<Results<Ok<RunView>, ProblemHttpResult>> Cancel(string id, Tenant tenant, DeploymentService deployments) =>
        Reply(id, await deployments.CancelAsync(tenant, id));

    private static async Task<Results<Ok<RunView>, ProblemHttpResult>> InjectFault(
        string id, RequestBody body, Tenant tenant, PlanStore plans, DeploymentService deployments, CancellationToken cancellation) =>
        await deployments.ViewAsync(tenant, id, withDetail: false) is { } run
        && await plans.FindAsync(tenant, run.PlanId, cancellation) is { } plan
            ? Reply(id, await deployments.InjectAsync(tenant, id, FaultReader.Read(body.Bytes.Span, plan.Mission)))
            : NoSuchDeployment(id);

    private static async Task<Results<Ok<RunView>, ProblemHttpResult>> Resume(string id, Tenant tenant, DeploymentService deployments) =>
        Reply(id, await deployments.ResumeAsync(tenant, id));

    private static async Task<Results<Ok<EventPage>, EventFeed, NoContent, ProblemHttpResult>> GetEvents(
        string id, Paging page, HttpRequest request, Tenant tenant, DeploymentService deployments)
    {
        if (!EventFeed.IsWantedBy(request))
        {
            return await deployments.EventsAsync(tenant, id, page.Offset, page.Limit) is { } events
                ? TypedResults.Ok(events)
                : NoSuchDeployment(id);
        }

        var afterSeq = page.FeedStart(request);
        return await deployments.ViewAsync(tenant, id, withDetail: false) switch
        {
            null => NoSuchDeployment(id),

            // A browser connects again whenever a feed closes, unless it gets a 204.
            var run when run.Status.HasEnded() && afterSeq >= run.EventCount => TypedResults.NoContent(),
            _ => new EventFeed(cancellation => deployments.FollowAsync(tenant, id, afterSeq, cancellation)),
        };
    }

    private static Results<Ok<RunView>, ProblemHttpResult> Reply(string id, RunAnswer? answer) => answer switch
    {
        null => NoSuchDeployment(id),
        { Refusal: { } refusal } => Problem.Conflict(refusal),
        _ => TypedResults.Ok(answer.Run),
    };

    private static ProblemHttpResult NoSuchDeployment(string id) => Problem.NoSuch("deployment", id);

    private sealed record NewDeployment(string Id, string PlanId, RunMode Mode, RunStatus Status, IReadOnlyList<Warning> Warnings);
}
