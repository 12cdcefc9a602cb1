using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Fleets;

/// <summary>Lists the fleets of all tenants. Each entry is a document of its own, whose name holds the fleet's key.</summary>
internal sealed class FleetIndex(IDocumentStore documents)
{
    private const string Kind = "fleets";

    /// <summary>Comes before the fleet is defined, so that no fleet exists that a restart would not wake.</summary>
    public Task AddAsync(Tenant tenant, string id) => documents.CreateAsync(Keys.Shared(Kind, tenant, id), id);

    public Task RemoveAsync(Tenant tenant, string id) => documents.DeleteAsync(Keys.Shared(Kind, tenant, id));

    /// <param name="tenant">Null for all.</param>
    public IAsyncEnumerable<string> KeysAsync(Tenant? tenant, CancellationToken cancellation)
    {
        var all = Keys.Shared(Kind);
        return documents.ListAsync(tenant is null ? all : all + Keys.PrefixOf(tenant), cancellation).Select(name => name[all.Length..]);
    }
}
