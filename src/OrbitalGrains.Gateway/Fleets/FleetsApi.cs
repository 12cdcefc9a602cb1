using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Execution.Fleets.Requests;
using OrbitalGrains.Gateway.Deployments;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Gateway.Requests;
using OrbitalGrains.Grains.Fleets;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Gateway.Fleets;

internal static class FleetsApi
{
    public static void MapFleetsApi(this IEndpointRouteBuilder app)
    {
        var api = app.MapGroup("/v1/fleets").WithTags("Fleets");
        api.MapGet("/", List).WithSummary("A page of live fleets.");
        api.MapPut("/{id}", Apply).WithSummary("Sets a live fleet, from JSON or TOML.");
        api.MapGet("/{id}", Get).WithSummary("A live fleet, with each satellite's state and health.");
        api.MapDelete("/{id}", Delete).WithSummary("Deletes a live fleet, which frees its satellites.");
        api.MapPost("/{id}/commands", Command).WithSummary("Sends a command to a live fleet's satellites.");
        api.MapGet("/{id}/events", GetEvents).WithSummary("A page of a fleet's events, or with Accept: text/event-stream a live feed.");
    }

    private static async Task<Ok<FleetPage>> List(Paging page, Tenant tenant, FleetService fleets, CancellationToken cancellation) =>
        TypedResults.Ok(await fleets.ListAsync(tenant, page.Offset, page.Limit, cancellation));

    private static async Task<Results<Ok<FleetView>, ProblemHttpResult>> Apply(
        string id, RequestBody body, Tenant tenant, FleetService fleets, CancellationToken cancellation)
    {
        var (fleet, clash) = await fleets.ApplyAsync(tenant, FleetRequest.ValidId(id), body.Bytes, cancellation);
        return clash is null ? TypedResults.Ok(fleet) : Problem.Conflict(clash);
    }

    private static async Task<Results<Ok<FleetView>, ProblemHttpResult>> Get(string id, Tenant tenant, FleetService fleets) =>
        await fleets.ReadAsync(tenant, id) is { } fleet ? TypedResults.Ok(FleetView.Of(fleet)) : NoSuchFleet(id);

    private static async Task<Results<Ok<DeletedFleet>, ProblemHttpResult>> Delete(string id, Tenant tenant, FleetService fleets) =>
        await fleets.DeleteAsync(tenant, id) ? TypedResults.Ok(new DeletedFleet(id, Deleted: true)) : NoSuchFleet(id);

    private static async Task<Results<Accepted<CommandResult>, ProblemHttpResult>> Command(
        string id, RequestBody body, Tenant tenant, FleetService fleets) =>
        await fleets.CommandAsync(tenant, id, body.Bytes) is { } result ? TypedResults.Accepted((string?)null, result) : NoSuchFleet(id);

    private static async Task<Results<Ok<EventPage>, EventFeed, ProblemHttpResult>> GetEvents(
        string id, Paging page, HttpRequest request, Tenant tenant, FleetService fleets)
    {
        if (!EventFeed.IsWantedBy(request))
        {
            return await fleets.EventsAsync(tenant, id, page.Offset, page.Limit) is { } events ? TypedResults.Ok(events) : NoSuchFleet(id);
        }

        var afterSeq = page.FeedStart(request);
        return await fleets.ReadAsync(tenant, id, withMembers: false) is null
            ? NoSuchFleet(id)
            : new EventFeed(cancellation => fleets.FollowAsync(tenant, id, afterSeq, cancellation));
    }

    private static ProblemHttpResult NoSuchFleet(string id) => Problem.NoSuch("fleet", id);

    private sealed record DeletedFleet(string Id, bool Deleted);
}
