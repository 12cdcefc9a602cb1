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
        var ofSteps = placements.Where(placement => placement.Place != Place.Ground)
            .SelectMany(placement => placement.Segments, (placement, segment) =>
            new Reservation(placement.Place, Equipment.Processor, segment.StartS, segment.EndS,
                mission.Job.Steps[placement.Step].LoadAt(mission.Theatre.ComputeSpeedOf(placement.Place))));
        var ofHops = hops.SelectMany(hop => hop.Satellites, (hop, satellite) =>
            new Reservation(satellite, hop.Kind == HopKind.Isl ? Equipment.IslTerminals : Equipment.GroundRadio, hop.StartS, hop.EndS,
                hop.Kind.LoadOn(mission.Theatre.Satellites[satellite].Bus)));
        return ofSteps.Concat(ofHops).Where(reservation => reservation.EndS > reservation.StartS);
    }
}
