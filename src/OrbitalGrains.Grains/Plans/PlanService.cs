using System.Text.Json;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Catalog;
using OrbitalGrains.Grains.Fleets;
using OrbitalGrains.Grains.Live;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Grains.Plans;

/// <param name="Warnings">Those of the request, and those that planning added.</param>
internal sealed record CreatedPlan(StoredPlan Plan, RawJson Document, IReadOnlyList<Warning> Warnings);

/// <summary>Takes a request to a stored plan. All that propagates an orbit passes through the gate.</summary>
internal sealed class PlanService(
    IGrainFactory grains, ElementCatalog catalog, FleetService fleets, PlanStore store, PlanningGate gate, TimeProvider clock,
    RequestLimits limits)
{
    /// <inheritdoc cref="PlanRequest.Resolve"/>
    public async Task<ResolvedRequest> ResolveAsync(Tenant tenant, PlanRequest request, CancellationToken cancellation)
    {
        using var span = Tracing.Phase("resolve");
        request.UseFleet(await MembersAsync(tenant, request.FleetId));
        var elements = await catalog.NearestAsync(tenant, request.CatalogNumbers, request.Start, cancellation);
        return await gate.RunAsync(_ => request.Resolve(elements.GetValueOrDefault), cancellation);
    }

    /// <exception cref="PlanningException">There is no plan.</exception>
    public async Task<CreatedPlan> CreateAsync(Tenant tenant, ResolvedRequest request, CancellationToken cancellation)
    {
        var situation = Situation.Empty;
        if (request.FleetId is not null)
        {
            var crew = new LiveCrew(grains, fleets, tenant, request.Mission.Theatre, deploymentId: null);
            var places = request.Mission.Theatre.Places();
            (request, situation) =
                FleetPlanning.From(request, places.Zip(await crew.ReadAsync(places)).ToDictionary(), await crew.ReservedAsync());
        }

        var created = await gate.RunAsync(token => PlanAsync(request, situation, token), cancellation).Unwrap();
        using var span = Tracing.Phase("store")?.SetTag("orbital.plan.id", created.Plan.Id);
        await store.SaveAsync(tenant, created.Plan, created.Document, cancellation);
        return created;
    }

    public async Task<EnvironmentDocument> DescribeAsync(Tenant tenant, EnvironmentRequest request, CancellationToken cancellation)
    {
        request.UseFleet(await MembersAsync(tenant, request.FleetId));
        var elements = await catalog.NearestAsync(tenant, request.CatalogNumbers, request.Start, cancellation);
        return await gate.RunAsync(token => EnvironmentDocument.Create(request.Resolve(elements.GetValueOrDefault), token), cancellation);
    }

    /// <summary>Makes a plan and throws it away, so that the runtime has optimized the planner before a user needs it.</summary>
    public Task WarmUpAsync(CancellationToken cancellation) =>
        gate.RunAsync(token => PlanAsync(WarmUpJob.Resolve(), Situation.Empty, token), cancellation).Unwrap();

    /// <returns>Null where no fleet is named, or there is no such fleet.</returns>
    private async Task<IReadOnlyList<LiveMember>?> MembersAsync(Tenant tenant, string? fleetId) =>
        fleetId is null ? null : (await fleets.DefinitionAsync(tenant, fleetId))?.Members;

    /// <summary>A rehearsal waits for nothing, so all of this runs on the gate's thread.</summary>
    private async Task<CreatedPlan> PlanAsync(ResolvedRequest request, Situation situation, CancellationToken cancellation)
    {
        var (mission, sky, now) = (request.Mission, new Sky(request.Mission.Theatre) { Limits = limits }, clock.GetUtcNow());
        var plan = new StoredPlan(Guid.CreateVersion7(now).ToString(), mission, Planner.Plan(mission, sky, situation, cancellation));
        using var span = Tracing.Phase("rehearse");
        var events = await Rehearsal.EventsAsync(plan.Id, mission, sky, plan.Schedule, cancellation);
        var document = new RehearsedPlan(PlanDocument.Create(plan.Id, now, request, sky, plan.Schedule), events);
        return new CreatedPlan(plan, new RawJson(JsonSerializer.SerializeToUtf8Bytes(document, Json.Options)), document.Warnings);
    }
}
