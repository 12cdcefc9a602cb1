using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Grains.Fleets;
using OrbitalGrains.Grains.Runs;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Grains.Live;

/// <summary>A theatre's real satellites and their bookings, by the indices that the planner and the engine use.</summary>
/// <param name="deploymentId">The run whose own bookings do not count; null when planning.</param>
internal sealed class LiveCrew(IGrainFactory grains, FleetService fleets, Tenant tenant, Theatre theatre, string? deploymentId) : ILiveCrew
{
    private readonly Dictionary<int, string?> _fleetOf = [];

    public double Speed { get; init; } = 1;

    /// <summary>Satellites that count as absent whatever their agents say.</summary>
    public IReadOnlySet<int> Unusable { get; init; } = new HashSet<int>();

    public async ValueTask<IReadOnlyList<LiveStatus>> ReadAsync(IReadOnlyList<int> places)
    {
        var sights = await CrewUnavailableException.GuardAsync(
            () => places.InBatchesAsync(place => fleets.SatelliteAsync(tenant, theatre.IdOf(place))));
        return [.. places.Zip(sights, StatusOf)];
    }

    public async ValueTask CommandAsync(IReadOnlyList<int> satellites, LifecycleCommand command)
    {
        foreach (var fleet in satellites.GroupBy(satellite => _fleetOf.GetValueOrDefault(satellite), theatre.IdOf)
            .Where(fleet => fleet.Key is not null))
        {
            await CrewUnavailableException.GuardAsync(
                () => fleets.CommandAsync(tenant, fleet.Key!, new FleetCommand(command, [.. fleet])));
        }
    }

    public async ValueTask<IReadOnlyList<Reservation>> ReservedAsync()
    {
        var booked = (await CrewUnavailableException.GuardAsync(() => grains.Bookings(tenant).BookedAsync(deploymentId)))
            .ToLookup(booking => booking.SatelliteId, PlaceIds.Comparer);
        return
        [
            .. theatre.Satellites.Index()
                .SelectMany(satellite => booked[satellite.Item.Id], (satellite, booking) => new Reservation(
                    satellite.Index, booking.Equipment, (booking.Start - theatre.Start).TotalSeconds,
                    (booking.End - theatre.Start).TotalSeconds, booking.Load))
                .Where(reservation => reservation.EndS > Math.Max(0, reservation.StartS) && reservation.StartS < theatre.HorizonS),
        ];
    }

    private LiveStatus StatusOf(int place, SatelliteSight sight)
    {
        _fleetOf[place] = sight.FleetId;
        var self = sight.Status.Self;
        if (sight.FleetId is null && place != Place.Ground)
        {
            // With no fleet there is no one to command it, so it is in RUN for being there, with the plan's name and role.
            var planned = theatre.Satellites[place];
            var phase = self.Phase is Phase.Error or Phase.Safe || self.Presence == Presence.Absent ? self.Phase : Phase.Run;
            self = self with { Name = planned.Name, Role = planned.Autonomy.Role, Phase = phase };
        }

        self = self with { Id = theatre.IdOf(place), Presence = Unusable.Contains(place) ? Presence.Absent : self.Presence };
        return new(self, sight.Pulse?.Reading.BatteryPercent, sight.Pulse?.Reading.TemperatureC, sight.Status.Agent?.Handlers);
    }
}
