using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using OrbitalGrains.Execution.Charts;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Gateway.Timelines;

internal static class TimelinesApi
{
    public static void MapTimelinesApi(this IEndpointRouteBuilder app)
    {
        app.MapGet("/v1/plan/{id}/timeline", OfPlan).WithTags("Planning")
            .WithSummary("A plan as it is drawn: with eclipses, passes, battery and temperature.");
        app.MapGet("/api/deployments/{id}/timeline", OfDeployment).WithTags("Deployments")
            .WithSummary("A run as it is drawn: what has happened and what is to come, beside what was planned.");
    }

    private static async Task<Results<Ok<Chart>, ProblemHttpResult>> OfPlan(
        string id, Tenant tenant, PlanStore plans, PlanningGate gate, RequestLimits limits, CancellationToken cancellation) =>
        await plans.FindAsync(tenant, id, cancellation) is { } plan
            ? await DrawAsync(plan, Course.Of(plan.Schedule), gate, limits, cancellation)
            : Problem.NoSuch("plan", id);

    private static async Task<Results<Ok<Chart>, ProblemHttpResult>> OfDeployment(
        string id,
        Tenant tenant,
        DeploymentService deployments,
        PlanStore plans,
        PlanningGate gate,
        RequestLimits limits,
        CancellationToken cancellation) =>
        await deployments.CourseAsync(tenant, id) is var (planId, course) && await plans.FindAsync(tenant, planId, cancellation) is { } plan
            ? await DrawAsync(plan, course ?? Course.Of(plan.Schedule), gate, limits, cancellation)
            : Problem.NoSuch("deployment", id);

    private static async Task<Ok<Chart>> DrawAsync(
        StoredPlan plan, Course course, PlanningGate gate, RequestLimits limits, CancellationToken cancellation) =>
        TypedResults.Ok(await gate.RunAsync(token => ChartMaker.Of(plan.Mission, plan.Schedule, course, limits, token), cancellation));
}
