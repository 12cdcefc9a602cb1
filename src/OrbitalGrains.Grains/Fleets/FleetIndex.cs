using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Recovery;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Grains.Fleets;

internal static class FleetKeys
{
    public static IFleetGrain Fleet(this IGrainFactory grains, Tenant tenant, string id) =>
        grains.GetGrain<IFleetGrain>(Keys.Of(tenant, id));

    public static IFleetEditorGrain FleetEditor(this IGrainFactory grains, Tenant tenant, string id) =>
        grains.GetGrain<IFleetEditorGrain>(Keys.Of(tenant, id));

    public static ILiveSatelliteGrain LiveSatellite(this IGrainFactory grains, Tenant tenant, string id) =>
        grains.GetGrain<ILiveSatelliteGrain>(Satellite(tenant, id));

    /// <summary>Ids ignore letter case, and the leading zeros of a catalogue number.</summary>
    public static string Satellite(Tenant tenant, string id) => Keys.Of(tenant, Roster.PlainId(id).ToUpperInvariant());

    /// <summary>The key under which the fleet rings the <see cref="Deployments.EventDoorbell"/>.</summary>
    public static string Feed(Tenant tenant, string id) => Keys.Of(tenant, "fleet", id);
}

/// <summary>Lists the fleets of all tenants. Each entry is a document of its own, whose name holds the fleet's key.</summary>
internal sealed class FleetIndex(IDocumentStore documents)
{
    private const string Kind = "fleets";

    /// <summary>Comes before the fleet is defined, so that no fleet exists that a restart would not wake.</summary>
    public Task AddAsync(Tenant tenant, string id) => documents.CreateAsync(Keys.Shared(Kind, tenant.Id, id), id);

    public Task RemoveAsync(Tenant tenant, string id) => documents.DeleteAsync(Keys.Shared(Kind, tenant.Id, id));

    /// <param name="tenant">Null for all.</param>
    public IAsyncEnumerable<string> KeysAsync(Tenant? tenant, CancellationToken cancellation)
    {
        var all = Keys.Shared(Kind);
        return documents.ListAsync(tenant is null ? all : all + Keys.PrefixOf(tenant), cancellation).Select(name => name[all.Length..]);
    }
}

internal sealed class FleetWaker(
    FleetIndex index, IGrainFactory grains, IHostApplicationLifetime lifetime, Upheavals upheavals, ILogger<FleetWaker> logger)
    : Waker("fleet", lifetime, upheavals, logger)
{
    protected override IAsyncEnumerable<(string Id, Func<Task> WakeAsync)> SleepersAsync(CancellationToken cancellation) =>
        index.KeysAsync(null, cancellation).Select(key => (key, (Func<Task>)grains.GetGrain<IFleetGrain>(key).WakeAsync));
}
