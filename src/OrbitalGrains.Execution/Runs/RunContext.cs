using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Runs;

/// <summary>What the parts of a run share: its mission, its state, its crew, and the events that are not saved yet.</summary>
internal sealed class RunContext
{
    private readonly string _planId;
    private List<RunEvent> _events = [];

    public RunContext(string planId, Mission mission, Sky sky, IRunCrew crew)
    {
        (_planId, Mission, Sky, Crew) = (planId, mission, sky, crew);
        Graph = new(mission.Job);
        State = new(Graph, mission.DeadlineS);
    }

    public Mission Mission { get; }

    public Theatre Theatre => Mission.Theatre;

    public Sky Sky { get; }

    public JobGraph Graph { get; }

    public PeerNames Names => field ??= new(Theatre.Satellites);

    public IRunCrew Crew { get; }

    public RunState State { get; }

    /// <summary>Set in a live run.</summary>
    public ILiveCrew? Live { get; init; }

    /// <summary>The mission seconds that a wall second of waiting for an agent takes. A simulation waits for none.</summary>
    public double Speed => Live?.Speed ?? 1;

    /// <summary>When this engine was loaded. No agent is blamed for a silence in which the service may have been down.</summary>
    public double ListeningSinceS { get; set; }

    /// <summary>While an agent's report is being taken: when it happened on board.</summary>
    public double? OccurredS { get; set; }

    public double NowS => State.Header.NowS;

    public int UnsavedEventCount => _events.Count;

    public Standing StandingOf(int place) => State.Members.Find(place)?.Standing ?? Standing.Healthy;

    /// <summary>Whether the place has fallen silent. The run acts on that only once it has been noticed.</summary>
    public bool IsDead(int place) => State.Members.Find(place) is { Report.IsDead: true };

    public bool IsRunByAgent(int step, int place) => Live is not null && Graph.Steps[step].NeedsAgentAt(place);

    /// <summary>
    /// A satellite that is mostly out of reach, or has a plain agent, confirms a step by pulling it; its silence is no sign.
    /// </summary>
    public bool ConfirmsByPulling(int place) =>
        place != Place.Ground && (Theatre.Satellites[place].Autonomy.Contact == Contact.GroundPasses || State.Members[place].HasPlainAgent);

    public void AskForInterrupt(string reason) =>
        State.Header = State.Header with { InterruptReason = State.Header.InterruptReason ?? reason };

    public void AskForReplan(string reason) => State.Header = State.Header with { ReplanReason = State.Header.ReplanReason ?? reason };

    public void Emit(string type, object payload, int? step = null, int? place = null)
    {
        State.Header = State.Header with { EventCount = State.Header.EventCount + 1 };
        var (stepId, satelliteId) = (step is { } index ? Graph.Steps[index].Id : null, Theatre.SatelliteIdOf(place ?? Place.Ground));
        payload = OccurredS is null ? payload : Payloads.Merge(payload, new { OccurredS });
        _events.Add(RunEvent.At(Theatre.Start, State.Header.EventCount, type, NowS, _planId, stepId, satelliteId, payload));
    }

    public List<RunEvent> TakeEvents()
    {
        (var events, _events) = (_events, []);
        return events;
    }
}
