using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Planning.Schedules;

internal enum Equipment
{
    Processor,
    IslTerminals,
    GroundRadio,
}

/// <summary>A stretch in which one live run has a satellite's equipment to itself, and what it draws meanwhile.</summary>
internal sealed record Reservation(int Satellite, Equipment Equipment, double StartS, double EndS, BusLoad Load)
{
    /// <summary>What a schedule asks of each satellite.</summary>
    public static IEnumerable<Reservation> Of(Mission mission, IEnumerable<Placement> placements, IEnumerable<Hop> hops)
    {
        var ofSteps =
            from placement in placements
            where placement.Place != Place.Ground
            let load = mission.Job.Steps[placement.Step].LoadAt(mission.Theatre.ComputeSpeedOf(placement.Place))
            from segment in placement.Segments
            select new Reservation(placement.Place, Equipment.Processor, segment.StartS, segment.EndS, load);
        var ofHops =
            from hop in hops
            let equipment = hop.Kind == HopKind.Isl ? Equipment.IslTerminals : Equipment.GroundRadio
            from satellite in hop.Satellites
            select new Reservation(satellite, equipment, hop.StartS, hop.EndS, hop.Kind.LoadOn(mission.Theatre.Satellites[satellite].Bus));
        return ofSteps.Concat(ofHops).Where(reservation => reservation.EndS > reservation.StartS);
    }
}
