using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Verification;

/// <summary>A well-shaped schedule under check. What was under way before it is trusted; the rest is new.</summary>
internal sealed class Audit(Mission mission, Sky sky, Situation situation, Schedule schedule)
{
    private readonly ILookup<int, Placement> _newByPlace = schedule.Placements.Skip(situation.Running.Count).ToLookup(p => p.Place);

    public Mission Mission => mission;

    public Situation Situation => situation;

    public Schedule Schedule => schedule;

    public JobGraph Graph { get; } = new(mission.Job);

    public Sightings Sightings { get; } = new(sky);

    public IEnumerable<Placement> NewPlacements => schedule.Placements.Skip(situation.Running.Count);

    public IEnumerable<Transfer> NewTransfers => schedule.Transfers.Skip(situation.InFlight.Count);

    public IEnumerable<(Placement Placement, bool IsNew)> Placements =>
        schedule.Placements.Select((p, i) => (p, i >= situation.Running.Count));

    public IEnumerable<(Transfer Transfer, bool IsNew)> Transfers =>
        schedule.Transfers.Select((t, i) => (t, i >= situation.InFlight.Count));

    public IEnumerable<Placement> NewPlacementsOn(int place) => _newByPlace[place];

    public Step StepOf(Placement placement) => mission.Job.Steps[placement.Step];

    public Work WorkOf(Placement placement) => StepOf(placement).WorkAt(placement.Tier);

    public Bus BusOf(int satellite) => mission.Theatre.Satellites[satellite].Bus;

    public string IdOf(int place) => mission.Theatre.IdOf(place);

    public string Name(Placement placement) => $"Step {StepOf(placement).Id} on {IdOf(placement.Place)}";

    public string Name(Transfer transfer) =>
        $"The transfer of the {(transfer.Checkpoint is null ? "output" : "checkpoint")} of {mission.Job.Steps[transfer.Step].Id} "
        + $"from {IdOf(transfer.From)} to {IdOf(transfer.To)}";

    public string Name(Hop hop) => $"The {Json.Word(hop.Kind)} hop from {IdOf(hop.From)} to {IdOf(hop.To)} at {hop.StartS:0.######} s";
}
