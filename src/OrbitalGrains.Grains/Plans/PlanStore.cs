using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Memory;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Grains.Plans;

/// <summary>All that a run needs of a plan.</summary>
internal sealed record StoredPlan(string Id, Mission Mission, Schedule Schedule);

/// <summary>Keeps each plan, and beside it the document that the API serves. Neither ever changes.</summary>
internal sealed class PlanStore(IDocumentStore documents) : IDisposable
{
    // Counted in satellites and steps, at about a kilobyte each.
    private const int CacheSize = 100_000;
    private const int LeastEntrySize = 500;
    private const string Tenants = "planning-tenants";

    private readonly ConcurrentDictionary<Tenant, bool> _listed = [];
    private readonly MemoryCache _cache = new(new MemoryCacheOptions { SizeLimit = CacheSize });

    public async Task SaveAsync(Tenant tenant, StoredPlan plan, RawJson document, CancellationToken cancellation)
    {
        if (!_listed.ContainsKey(tenant))
        {
            _listed[tenant] = await documents.CreateAsync(Keys.Shared(Tenants, tenant), tenant, cancellation);
        }

        // The document goes last, so a plan that can be read can also be run.
        await documents.CreateAsync(PlanName(tenant, plan.Id), plan, cancellation);
        await documents.CreateAsync(DocumentName(tenant, plan.Id), document, cancellation);
        Remember(tenant, plan);
    }

    public async Task<StoredPlan?> FindAsync(Tenant tenant, string planId, CancellationToken cancellation)
    {
        var name = PlanName(tenant, planId);
        if (!_cache.TryGetValue(name, out StoredPlan? plan)
            && (plan = await documents.ReadAsync<StoredPlan>(name, cancellation)) is not null)
        {
            Remember(tenant, plan);
        }

        return plan;
    }

    public Task<RawJson?> FindDocumentAsync(Tenant tenant, string planId, CancellationToken cancellation) =>
        documents.ReadAsync<RawJson>(DocumentName(tenant, planId), cancellation);

    /// <summary>Asks storage, since another silo may have deleted a plan that this one remembers.</summary>
    public async Task<bool> ExistsAsync(Tenant tenant, string planId) =>
        await documents.ListAsync(PlanName(tenant, planId)).ContainsAsync(PlanName(tenant, planId));

    public async Task DeleteAsync(Tenant tenant, string planId)
    {
        await documents.DeleteAsync(DocumentName(tenant, planId));
        await documents.DeleteAsync(PlanName(tenant, planId));
        _cache.Remove(PlanName(tenant, planId));
    }

    public IAsyncEnumerable<string> IdsAsync(Tenant tenant, CancellationToken cancellation) =>
        documents.ListAsync(Keys.PrefixOf(tenant, "plan"), cancellation).Select(name => Keys.Parse(name).Parts[^1]);

    /// <summary>Those that have ever stored a plan.</summary>
    public IAsyncEnumerable<Tenant> TenantsAsync(CancellationToken cancellation) =>
        documents.ReadAllAsync<Tenant>(Keys.Shared(Tenants), cancellation);

    public void Dispose() => _cache.Dispose();

    private static string PlanName(Tenant tenant, string planId) => Keys.Of(tenant, "plan", planId);

    private static string DocumentName(Tenant tenant, string planId) => Keys.Of(tenant, "plan-document", planId);

    private void Remember(Tenant tenant, StoredPlan plan) => _cache.Set(PlanName(tenant, plan.Id), plan, new MemoryCacheEntryOptions
    {
        Size = LeastEntrySize + plan.Mission.Theatre.Satellites.Count + plan.Mission.Job.Steps.Count,
        SlidingExpiration = TimeSpan.FromMinutes(10),
    });
}
