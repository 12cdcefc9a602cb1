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
