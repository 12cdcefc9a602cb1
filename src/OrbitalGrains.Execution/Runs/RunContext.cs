using OrbitalGrains.Execution.Events;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Runs;

/// <summary>What the parts of a run share: its mission, its state, its crew, and the events that are not saved yet.</summary>
internal sealed class RunContext
{
    private readonly string _planId;
    private readonly Lazy<PeerNames> _names;
    private List<RunEvent> _events = [];

    public RunContext(string planId, Mission mission, Sky sky, IRunCrew crew)
    {
        (_planId, Mission, Sky, Crew) = (planId, mission, sky, crew);
        _names = new(() => new PeerNames(mission.Theatre.Satellites));
        Graph = new(mission.Job);
        State = new(Graph, mission.DeadlineS);
    }

    public Mission Mission { get; }

    public Theatre Theatre => Mission.Theatre;

    public Sky Sky { get; }

    public JobGraph Graph { get; }

    public PeerNames Names => _names.Value;

    public IRunCrew Crew { get; }

    public RunState State { get; }

    public double NowS => State.Header.NowS;

    public int UnsavedEventCount => _events.Count;

    public Standing StandingOf(int place) => State.Members.Find(place)?.Standing ?? Standing.Healthy;

    /// <summary>Whether the place has fallen silent. The run acts on that only once it has been noticed.</summary>
    public bool IsDead(int place) => State.Members.Find(place) is { Report.IsDead: true };

    public void AskForReplan(string reason) => State.Header = State.Header with { ReplanReason = State.Header.ReplanReason ?? reason };

    public void Emit(string type, object payload, int? step = null, int? place = null)
    {
        State.Header = State.Header with { EventCount = State.Header.EventCount + 1 };
        var atS = Math.Round(NowS, 6);
        _events.Add(new(
            State.Header.EventCount,
            type,
            Theatre.Start.UtcDateTime.AddTicks(10 * (long)Math.Round(atS * 1e6)),
            atS,
            _planId,
            step is { } index ? Graph.Steps[index].Id : null,
            Theatre.SatelliteIdOf(place ?? Place.Ground),
            Payloads.Of(payload)));
    }

    public List<RunEvent> TakeEvents()
    {
        (var events, _events) = (_events, []);
        return events;
    }
}
