using System.Globalization;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Deployments;

/// <summary>An order that was taken, with the id that its run has or will have.</summary>
internal sealed record DeploymentTicket(Tenant Tenant, string Id, DateTimeOffset CreatedAt, DeploymentOrder Order, string? IdempotencyKey);

/// <summary>Lists a tenant's deployments, and the unfinished ones of all tenants. Each entry is a document of its own.</summary>
internal sealed class DeploymentIndex(IDocumentStore documents)
{
    private const string All = "deployment-index";
    private const string Unfinished = "unfinished";

    /// <returns>The ticket that first came with this one's idempotency key.</returns>
    public async Task<DeploymentTicket> ClaimAsync(DeploymentTicket ticket, CancellationToken cancellation)
    {
        while (ticket.IdempotencyKey is not null && !await documents.CreateAsync(ClaimName(ticket), ticket, cancellation))
        {
            // It is missing only if that deployment has just been deleted.
            if (await documents.ReadAsync<DeploymentTicket>(ClaimName(ticket), cancellation) is { } first)
            {
                return first;
            }
        }

        return ticket;
    }

    /// <summary>Frees the ticket's idempotency key, unless another has claimed it since.</summary>
    public async Task UnclaimAsync(DeploymentTicket ticket)
    {
        if (ticket.IdempotencyKey is not null && (await documents.ReadAsync<DeploymentTicket>(ClaimName(ticket)))?.Id == ticket.Id)
        {
            await documents.DeleteAsync(ClaimName(ticket));
        }
    }

    /// <summary>Comes before the run starts, so that no run exists that a restart would not wake. A repeat adds no second entry.</summary>
    public async Task AddAsync(DeploymentTicket ticket)
    {
        await documents.CreateAsync(UnfinishedName(ticket.Tenant, ticket.Id), ticket);
        await documents.CreateAsync(ListedName(ticket), ticket.Id);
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

    public IAsyncEnumerable<DeploymentTicket> UnfinishedAsync(CancellationToken cancellation) =>
        documents.ReadAllAsync<DeploymentTicket>(Keys.Shared(Unfinished), cancellation);

    /// <summary>Whether an order would take its tenant past so many unfinished runs. A repeat of an earlier order starts none.</summary>
    public async Task<bool> WouldExceedAsync(Tenant tenant, string? idempotencyKey, int mostUnfinished, CancellationToken cancellation) =>
        await documents.ListAsync(Keys.Shared(Unfinished) + Keys.PrefixOf(tenant), cancellation).CountAsync(cancellation) >= mostUnfinished
        && (idempotencyKey is null || await documents.ReadAsync<DeploymentTicket>(ClaimName(tenant, idempotencyKey), cancellation) is null);

    // Names list in rising order, so time counts down in them.
    private static string ListedName(DeploymentTicket ticket) => Keys.Of(
        ticket.Tenant, All, (DateTimeOffset.MaxValue.UtcTicks - ticket.CreatedAt.UtcTicks).ToString("D19", CultureInfo.InvariantCulture),
        ticket.Id);

    private static string ClaimName(DeploymentTicket ticket) => ClaimName(ticket.Tenant, ticket.IdempotencyKey!);

    private static string ClaimName(Tenant tenant, string idempotencyKey) => Keys.Of(tenant, "idempotency-key", idempotencyKey);

    private static string UnfinishedName(Tenant tenant, string id) => Keys.Shared(Unfinished, tenant, id);
}
