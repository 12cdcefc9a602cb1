using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Resources;

/// <summary>All that one schedule books, on satellites and on stations. A satellite gets its page when it is first asked for.</summary>
internal sealed class Ledger(Sky sky, Situation situation, Margins limits)
{
    private readonly SatelliteLedger?[] _satellites = new SatelliteLedger?[sky.Theatre.Satellites.Count];
    private readonly ILookup<int, Reservation> _reserved = situation.Reserved.ToLookup(reservation => reservation.Satellite);

    public Journal Journal { get; } = new();

    /// <summary>What new bookings keep to: the physical limits, or narrower ones in search of a more reliable plan.</summary>
    public Margins Limits { get; } = limits;

    public Profile[] Antennas { get; } = [.. sky.Theatre.Stations.Select(station => new Profile(station.Antennas))];

    public SatelliteLedger this[int satellite] => _satellites[satellite] ??= new(sky, satellite, situation, _reserved[satellite], Journal);

    public bool Affords(Hop hop, bool isHandOver) =>
        Affords(hop, hop.From, isHandOver) && Affords(hop, hop.To, isHandOver: false);

    public void Book(Hop hop, bool isHandOver, bool isNew = true)
    {
        if (hop.Station is { } station)
        {
            Journal.Book(Antennas[station], hop.StartS, hop.EndS, 1);
        }

        if (hop.From != Place.Ground)
        {
            this[hop.From].BookHop(hop.Kind, hop.StartS, hop.EndS, isNew && !isHandOver);
        }

        if (hop.To != Place.Ground)
        {
            this[hop.To].BookHop(hop.Kind, hop.StartS, hop.EndS, isNew);
        }
    }

    /// <summary>Takes storage, or with negative units gives it back, from an instant on. The ground has no limit.</summary>
    public void Store(int place, double fromS, long units)
    {
        if (place != Place.Ground)
        {
            Journal.BookUnits(this[place].StorageMb, fromS, double.PositiveInfinity, units);
        }
    }

    private bool Affords(Hop hop, int place, bool isHandOver) =>
        place == Place.Ground
        || this[place].Affords(new(hop.StartS, hop.EndS, hop.Kind.LoadOn(this[place].Bus)), Limits, null, isHandOver);
}
