using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using OrbitalGrains.Gateway.Examples;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Gateway.Requests;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Presets;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Gateway.Plans;

internal static class PlansApi
{
    public static void MapPlansApi(this IEndpointRouteBuilder app)
    {
        var api = app.MapGroup("/v1").WithTags("Planning");
        api.MapPost("/environment", DescribeEnvironment).WithSummary("A fleet's windows, ground passes and tracks.");
        api.MapGet("/presets", ListPresets).WithSummary("The ready-made jobs.");
        api.MapGet("/examples", ListExamples).WithSummary("The built-in examples, each a whole request.");
        api.MapPost("/plan", CreatePlan).WithSummary("Plans a job, and stores the plan.");
        api.MapPost("/constellation/plan", CreatePlan).WithSummary("The same as POST /v1/plan.");
        api.MapGet("/plan/{id}", GetPlan).WithSummary("A stored plan.");
        api.MapGet("/plan/{id}/events", GetPlanEvents).WithSummary("What a run of the plan emits with no fault.");
    }

    private static async Task<Ok<EnvironmentDocument>> DescribeEnvironment(
        RequestBody body, Tenant tenant, PlanService plans, RequestLimits limits, TimeProvider clock, CancellationToken cancellation) =>
        TypedResults.Ok(
            await plans.DescribeAsync(tenant, EnvironmentRequest.Read(body.Bytes.Span, clock.GetUtcNow(), limits), cancellation));

    private static Ok<PresetList> ListPresets() => TypedResults.Ok(new PresetList(PresetCatalog.All.Count, PresetCatalog.All));

    private static Ok<ExampleList> ListExamples() => TypedResults.Ok(new ExampleList(ExampleCatalog.All.Count, ExampleCatalog.All));

    private static async Task<Created<RawJson>> CreatePlan(
        RequestBody body, Tenant tenant, PlanService plans, RequestLimits limits, TimeProvider clock, CancellationToken cancellation)
    {
        var resolved = await plans.ResolveAsync(tenant, PlanRequest.Read(body.Bytes.Span, clock.GetUtcNow(), limits: limits), cancellation);
        var created = await plans.CreateAsync(tenant, resolved, cancellation);
        return TypedResults.Created($"/v1/plan/{created.Plan.Id}", created.Document);
    }

    private static async Task<Results<Ok<RawJson>, ProblemHttpResult>> GetPlan(
        string id, Tenant tenant, PlanStore plans, CancellationToken cancellation) =>
        await plans.FindDocumentAsync(tenant, id, cancellation) is { } document ? TypedResults.Ok(document) : Problem.NoSuch("plan", id);

    private static async Task<Results<Ok<PlanEvents>, ProblemHttpResult>> GetPlanEvents(
        string id, Tenant tenant, PlanStore plans, CancellationToken cancellation)
    {
        if (await plans.FindDocumentAsync(tenant, id, cancellation) is not { } stored)
        {
            return Problem.NoSuch("plan", id);
        }

        using var document = JsonDocument.Parse(stored.Utf8);
        var events = document.RootElement.GetProperty("events");
        return TypedResults.Ok(new PlanEvents(id, RawJson.Of(events), events.GetArrayLength()));
    }

    private sealed record PresetList(int Count, IReadOnlyList<Preset> Presets);

    private sealed record ExampleList(int Count, IReadOnlyList<Example> Examples);

    private sealed record PlanEvents(string PlanId, RawJson Events, int Count);
}
