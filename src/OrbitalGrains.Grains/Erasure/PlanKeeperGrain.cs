using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Recovery;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Erasure;

/// <summary>Knows which deployments need a plan. Its calls take turns, so no plan is deleted while it is being deployed.</summary>
[Alias("plan-keeper")]
internal interface IPlanKeeperGrain : IGrainWithStringKey
{
    /// <returns>False where the plan has been deleted.</returns>
    [Alias("hold"), Repeatable]
    Task<bool> HoldAsync(DeploymentTicket ticket);

    [Alias("ticket"), Repeatable]
    Task<DeploymentTicket?> TicketOfAsync(string deploymentId);

    [Alias("release"), Repeatable]
    Task ReleaseAsync(string deploymentId);

    /// <returns>A deployment that still needs the plan, or null once the plan is gone.</returns>
    [Alias("delete"), Repeatable]
    Task<string?> DeleteAsync();
}

internal sealed class PlanDeletedException(string planId) : Exception($"The plan {planId} has been deleted.");

/// <summary>Each hold is a document of its own, so a plan's thousandth deployment costs what its first did.</summary>
[GrainType("plan-keeper")]
internal sealed class PlanKeeperGrain(IDocumentStore documents, PlanStore plans) : Grain, IPlanKeeperGrain
{
    private const string Kind = "plan-hold";

    private bool _isKnownToExist;

    private (Tenant Tenant, string[] Parts) Key => Keys.Parse(this.GetPrimaryKeyString());

    public async Task<bool> HoldAsync(DeploymentTicket ticket)
    {
        _isKnownToExist = _isKnownToExist || await plans.ExistsAsync(ticket.Tenant, ticket.Order.PlanId);
        if (_isKnownToExist)
        {
            await documents.CreateAsync(HoldName(ticket.Id), ticket);
        }

        return _isKnownToExist;
    }

    public Task<DeploymentTicket?> TicketOfAsync(string deploymentId) => documents.ReadAsync<DeploymentTicket>(HoldName(deploymentId));

    public Task ReleaseAsync(string deploymentId) => documents.DeleteAsync(HoldName(deploymentId));

    public async Task<string?> DeleteAsync()
    {
        if (await documents.ListAsync(Keys.PrefixOf(Key.Tenant, Kind, Key.Parts[0])).FirstOrDefaultAsync() is { } hold)
        {
            return Keys.Parse(hold).Parts[^1];
        }

        _isKnownToExist = false;
        await plans.DeleteAsync(Key.Tenant, Key.Parts[0]);
        return null;
    }

    private string HoldName(string deploymentId) => Keys.Of(Key.Tenant, Kind, Key.Parts[0], deploymentId);
}

internal static class PlanKeepers
{
    public static IPlanKeeperGrain KeeperOf(this IGrainFactory grains, Tenant tenant, string planId) =>
        grains.GetGrain<IPlanKeeperGrain>(Keys.Of(tenant, planId));
}
