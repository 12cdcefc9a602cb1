using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Files;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Runs;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Grains.Erasure;

/// <param name="Refusal">What still needs the thing; null if it is gone.</param>
internal sealed record Erased(string? Refusal);

/// <summary>Deletes plans, and the records of ended deployments. A null result means that there is no such thing.</summary>
internal sealed partial class Eraser(
    IGrainFactory grains, IDocumentStore documents, IFileStore files, PlanStore plans, DeploymentIndex index, ILogger<Eraser> logger)
{
    private const string Kind = "erasing";
    private const int GrainsAtOnce = 32;

    public async Task<Erased?> ErasePlanAsync(Tenant tenant, string id)
    {
        if (!await plans.ExistsAsync(tenant, id))
        {
            return null;
        }

        if (await grains.KeeperOf(tenant, id).DeleteAsync() is { } deploymentId)
        {
            return new(
                $"Deployment {deploymentId} needs this plan. First delete its record: DELETE /api/deployments/{deploymentId}/record.");
        }

        LogErased("plan", id, tenant.Id);
        return new(null);
    }

    /// <summary>The intent is stored first, so an erasure that a crash cuts short is finished by a repeat or by the next silo.</summary>
    public async Task<Erased?> EraseDeploymentAsync(Tenant tenant, string id)
    {
        var run = await grains.Run(tenant, id).ViewAsync(withDetail: false);
        if (run?.Status.HasEnded() == false)
        {
            return new($"Deployment {id} is {Json.Word(run.Status)}. Wait for its end, or cancel it with DELETE /api/deployments/{id}.");
        }

        var ticket = run is null
            ? await documents.ReadAsync<DeploymentTicket>(IntentName(tenant, id))
            : await grains.KeeperOf(tenant, run.PlanId).TicketOfAsync(id);
        if (ticket is null)
        {
            return null;
        }

        await documents.CreateAsync(IntentName(tenant, id), ticket);
        await FinishAsync(ticket);
        return new(null);
    }

    public IAsyncEnumerable<DeploymentTicket> UnfinishedAsync(CancellationToken cancellation) =>
        documents.ReadAllAsync<DeploymentTicket>(Keys.Shared(Kind), cancellation);

    /// <summary>Each part may be done twice. The plan is let go last, since it names the steps and satellites.</summary>
    public async Task FinishAsync(DeploymentTicket ticket)
    {
        var key = new RunKey(ticket.Tenant, ticket.Id);
        await index.UnclaimAsync(ticket);
        await grains.Run(key.Tenant, key.Id).EraseAsync();
        await index.RemoveAsync(ticket);
        await new RunArchive(documents, key).EraseAsync();
        await files.DeleteAllAsync(key.Tenant, key.Id);
        if (await plans.FindAsync(key.Tenant, ticket.Order.PlanId, CancellationToken.None) is { } plan)
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = GrainsAtOnce };
            await Parallel.ForEachAsync(GrainCrew.All(grains, key, plan.Mission), options, async (grain, _) => await grain.EraseAsync());
        }

        await grains.KeeperOf(key.Tenant, ticket.Order.PlanId).ReleaseAsync(key.Id);
        await documents.DeleteAsync(IntentName(key.Tenant, key.Id));
        LogErased("deployment", key.Id, key.Tenant.Id);
    }

    private static string IntentName(Tenant tenant, string id) => Keys.Shared(Kind, tenant, id);

    [LoggerMessage(LogLevel.Information, "Deleted {Kind} {Id} of tenant {Tenant}")]
    private partial void LogErased(string kind, string id, string tenant);
}
