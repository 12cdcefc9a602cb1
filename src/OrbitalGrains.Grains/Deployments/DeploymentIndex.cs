using System.Globalization;
using System.Runtime.CompilerServices;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Deployments;

/// <summary>An order that was taken, with the id that its run has or will have.</summary>
internal sealed record DeploymentTicket(Tenant Tenant, string Id, DateTimeOffset CreatedAt, DeploymentOrder Order);

/// <summary>Lists a tenant's deployments, and the unfinished ones of all tenants. Each entry is a document of its own.</summary>
internal sealed class DeploymentIndex(IDocumentStore documents)
{
    private const string All = "deployment-index";
    private const string Unfinished = "unfinished";

    /// <summary>Comes before the run starts, so that no run exists that a restart would not wake. A repeat adds no second entry.</summary>
    public async Task AddAsync(DeploymentTicket ticket, CancellationToken cancellation)
    {
        await documents.CreateAsync(ListedName(ticket), ticket.Id, cancellation);
        await documents.CreateAsync(UnfinishedName(ticket.Tenant, ticket.Id), ticket, cancellation);
    }

    public async Task RemoveAsync(DeploymentTicket ticket)
    {
        await documents.DeleteAsync(ListedName(ticket));
        await MarkEndedAsync(ticket.Tenant, ticket.Id);
    }

    public Task MarkEndedAsync(Tenant tenant, string id) => documents.DeleteAsync(UnfinishedName(tenant, id));

    /// <summary>The ids of a tenant's deployments, newest first.</summary>
    public IAsyncEnumerable<string> IdsAsync(Tenant tenant, CancellationToken cancellation) =>
        documents.ListAsync(Keys.PrefixOf(tenant, All), cancellation).Select(name => Keys.Parse(name).Parts[^1]);

    public async IAsyncEnumerable<DeploymentTicket> UnfinishedAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (var name in documents.ListAsync(Keys.Shared(Unfinished), cancellation))
        {
            if (await documents.ReadAsync<DeploymentTicket>(name, cancellation) is { } ticket)
            {
                yield return ticket;
            }
        }
    }

    // Names list in rising order, so time counts down in them.
    private static string ListedName(DeploymentTicket ticket) => Keys.Of(
        ticket.Tenant, All, (DateTimeOffset.MaxValue.UtcTicks - ticket.CreatedAt.UtcTicks).ToString("D19", CultureInfo.InvariantCulture), ticket.Id);

    private static string UnfinishedName(Tenant tenant, string id) => Keys.Shared(Unfinished, tenant.Id, id);
}
