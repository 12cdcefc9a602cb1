using OrbitalGrains.Execution.Live;
using OrbitalGrains.Grains.Recovery;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Grains.Live;

/// <summary>A reservation in terms that all missions share: a satellite's id, and UTC.</summary>
internal sealed record Booking(string SatelliteId, Equipment Equipment, DateTimeOffset Start, DateTimeOffset End, BusLoad Load)
{
    public static Booking Of(Theatre theatre, Reservation own) =>
        new(theatre.IdOf(own.Satellite), own.Equipment, theatre.Start.AddSeconds(own.StartS), theatre.Start.AddSeconds(own.EndS), own.Load);
}

/// <param name="Places">The ids of the satellites, and the ground, whose agents may have work in the run.</param>
internal sealed record RunBookings(string DeploymentId, IReadOnlyList<string> Places, IReadOnlyList<Booking> Bookings);

/// <summary>What a tenant's unfinished live runs have reserved. One grain holds it all, so that one write books all or nothing.</summary>
[Alias("bookings")]
internal interface IBookingsGrain : IGrainWithStringKey
{
    /// <summary>Replaces what the run holds.</summary>
    /// <param name="yields">Whether a clash refuses it. A replan has already worked around the others, and cannot be taken back.</param>
    /// <returns>The clash that it was refused for, or null.</returns>
    [Alias("reserve")]
    Task<string?> ReserveAsync([Immutable] RunBookings run, bool yields);

    [Alias("release")]
    Task ReleaseAsync(string deploymentId);

    [Alias("booked"), Repeatable]
    [return: Immutable]
    Task<Booking[]> BookedAsync(string? exceptDeploymentId);

    /// <summary>Oldest first.</summary>
    [Alias("runs-at"), Repeatable]
    Task<string[]> RunsAtAsync(string placeId);
}

internal sealed record BookingsRecord
{
    public IReadOnlyList<RunBookings> Runs { get; init; } = [];
}

[GrainType("bookings")]
internal sealed class BookingsGrain([PersistentState("bookings")] IPersistentState<BookingsRecord> stored) : Grain, IBookingsGrain
{
    // Bookings that a planner laid end to end may overlap by a rounding.
    private static readonly TimeSpan Instant = TimeSpan.FromMilliseconds(1);

    private IReadOnlyList<RunBookings> Runs => stored.State.Runs;

    public async Task<string?> ReserveAsync(RunBookings run, bool yields)
    {
        if (yields && ClashOf(run) is { } clash)
        {
            return clash;
        }

        var isKnown = Runs.Any(other => other.DeploymentId == run.DeploymentId);
        await stored.SaveAsync(this,
            new() { Runs = isKnown ? [.. Runs.Select(other => other.DeploymentId == run.DeploymentId ? run : other)] : [.. Runs, run] });
        return null;
    }

    public Task ReleaseAsync(string deploymentId) => Runs.Any(run => run.DeploymentId == deploymentId)
        ? stored.SaveAsync(this, new() { Runs = [.. Runs.Where(run => run.DeploymentId != deploymentId)] })
        : Task.CompletedTask;

    public Task<Booking[]> BookedAsync(string? exceptDeploymentId) =>
        Task.FromResult(Runs.Where(run => run.DeploymentId != exceptDeploymentId).SelectMany(run => run.Bookings).ToArray());

    public Task<string[]> RunsAtAsync(string placeId) =>
        Task.FromResult(Runs.Where(run => run.Places.Contains(placeId, PlaceIds.Comparer)).Select(run => run.DeploymentId).ToArray());

    private string? ClashOf(RunBookings run)
    {
        var taken = Runs.Where(other => other.DeploymentId != run.DeploymentId)
            .SelectMany(other => other.Bookings, (other, booking) => (other.DeploymentId, Booking: booking))
            .ToLookup(other => other.Booking.SatelliteId, PlaceIds.Comparer);
        return (
            from wanted in run.Bookings
            from held in taken[wanted.SatelliteId]
            where wanted.Equipment == held.Booking.Equipment
            where wanted.Start + Instant < held.Booking.End && held.Booking.Start + Instant < wanted.End
            select $"The plan needs the {Json.Word(wanted.Equipment).Replace('_', ' ')} of satellite {wanted.SatelliteId} from "
                + $"{wanted.Start.UtcDateTime:s}Z, and deployment {held.DeploymentId} has reserved it until "
                + $"{held.Booking.End.UtcDateTime:s}Z. Plan again with fleet_id, which works around what is booked, "
                + "or cancel that deployment.").FirstOrDefault();
    }
}

internal static class BookingsKeys
{
    public static IBookingsGrain Bookings(this IGrainFactory grains, Tenant tenant) => grains.GetGrain<IBookingsGrain>(Keys.Of(tenant));
}
