using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests.Fields;
using Orleans.Concurrency;

namespace OrbitalGrains.Grains.Fleets;

/// <summary>Changes one fleet's members, one edit at a time. It stores nothing.</summary>
[Alias("fleet-editor")]
internal interface IFleetEditorGrain : IGrainWithStringKey
{
    /// <returns>Null, or why the fleet is left as it was: some of the satellites are in other fleets.</returns>
    [Alias("define")]
    [ResponseTimeout("00:05:00")]
    Task<string?> DefineAsync(string id, DateTimeOffset now, [Immutable] FleetDefinition definition);

    /// <returns>False where there is no such fleet.</returns>
    [Alias("delete")]
    [ResponseTimeout("00:05:00")]
    Task<bool> DeleteAsync(string id);

    /// <summary>Whether the satellite is a member, or is just becoming one.</summary>
    [Alias("holds")]
    [AlwaysInterleave]
    Task<bool> HoldsAsync(string id, string satelliteId);
}

/// <summary>
/// A satellite's claim counts only while its fleet holds it. So a satellite that is dropped, or an edit that fails half-way, needs no
/// undoing.
/// </summary>
[GrainType("fleet-editor")]
internal sealed class FleetEditorGrain(FleetIndex index, TimeProvider time) : Grain, IFleetEditorGrain
{
    private readonly HashSet<string> _joining = new(StringComparer.OrdinalIgnoreCase);

    private Tenant Tenant => Keys.Parse(this.GetPrimaryKeyString()).Tenant;

    public async Task<string?> DefineAsync(string id, DateTimeOffset now, FleetDefinition definition)
    {
        var fleet = GrainFactory.Fleet(Tenant, id);
        var members = ((await fleet.StateAsync(withMembers: true))?.Members ?? [])
            .Select(member => member.Status.Self.Id).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var newcomers = definition.Members.Select(member => member.Satellite).Where(satellite => !members.Contains(satellite.Id)).ToList();
        _joining.UnionWith(newcomers.Select(satellite => satellite.Id));
        try
        {
            // All are asked before any is claimed, so that a clash disturbs no satellite.
            var seats = await newcomers.InBatchesAsync(satellite => SeatOfAsync(id, satellite));
            if (!seats.Any(seat => seat.Holder is not null))
            {
                seats = await seats.InBatchesAsync(seat => ClaimAsync(id, seat, definition));
            }

            if (seats.Where(seat => seat.Holder is not null).Select(seat => seat.Clash).ToList() is { Count: > 0 } clashes)
            {
                return $"A satellite can be in one fleet only: {Wording.List(clashes, most: 10)}. Take it out of that fleet first.";
            }

            await index.AddAsync(Tenant, id);
            await fleet.DefineAsync(id, now, definition);
            await seats.Where(seat => seat.Claim.HasAgent).InBatchesAsync(seat => GrainOf(seat.Satellite).CatchUpAsync());
            return null;
        }
        finally
        {
            _joining.Clear();
        }
    }

    public async Task<bool> DeleteAsync(string id)
    {
        var fleet = GrainFactory.Fleet(Tenant, id);
        var exists = await fleet.StateAsync(withMembers: false) is not null;
        if (exists)
        {
            await fleet.DefineAsync(id, time.GetUtcNow(), FleetDefinition.Empty);
        }

        await index.RemoveAsync(Tenant, id);
        return exists;
    }

    public async Task<bool> HoldsAsync(string id, string satelliteId) =>
        _joining.Contains(satelliteId) || await GrainFactory.Fleet(Tenant, id).HasAsync(satelliteId);

    private ILiveSatelliteGrain GrainOf(Satellite satellite) => GrainFactory.LiveSatellite(Tenant, satellite.Id);

    private async Task<Seat> SeatOfAsync(string id, Satellite satellite)
    {
        var claim = await GrainOf(satellite).ClaimAsync();
        var isHeld =
            claim.FleetId is { } other && other != id && await GrainFactory.FleetEditor(Tenant, other).HoldsAsync(other, satellite.Id);
        return new(satellite, claim, isHeld ? claim.FleetId : null);
    }

    private async Task<Seat> ClaimAsync(string id, Seat seat, FleetDefinition definition)
    {
        var profile = MemberProfile.Of(seat.Satellite, definition.Stations);
        var claim = await GrainOf(seat.Satellite).JoinAsync(new(id, seat.Claim.Count, profile, seat.Satellite.Autonomy));
        return new(seat.Satellite, claim, claim.FleetId == id ? null : claim.FleetId);
    }

    /// <param name="Holder">The other fleet that has the satellite.</param>
    private sealed record Seat(Satellite Satellite, Claim Claim, string? Holder)
    {
        public string Clash =>
            $"{Wording.Quote(Satellite.Name)} (id {Wording.Clip(Satellite.Id)}) is in the fleet {Wording.Quote(Holder!)}";
    }
}
