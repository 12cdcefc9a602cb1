using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Satellites;

/// <summary>The satellites of a simulated run. This is their radio: it passes each announcement on, and each decides for itself.</summary>
internal sealed class SimulatedMembers(RunContext run) : Members(run)
{
    private static readonly LifecycleCommand[] WayToRun = [LifecycleCommand.Initialize, LifecycleCommand.Launch, LifecycleCommand.Start];

    private readonly Queue<(int Sender, Announcement News)> _onAir = new();
    private ILookup<int, int>? _listeners;

    /// <summary>For each satellite, those whose conditions name it.</summary>
    private ILookup<int, int> Listeners => _listeners ??= Enumerable.Range(0, Run.Theatre.Satellites.Count)
        .SelectMany(PeersOf, (listener, peer) => (listener, peer)).ToLookup(pair => pair.peer, pair => pair.listener);

    public override async ValueTask<SatelliteReport> ReadAsync(int satellite) =>
        Rows[satellite].Report is var report && report.AtS == Run.NowS ? report : await WakeAsync(satellite);

    public ValueTask<SatelliteReport> WakeAsync(int satellite) => TellAsync(satellite, new SatelliteOrder.Wake());

    public override async ValueTask DrawAsync(int place, string activity, BusLoad? load)
    {
        if (place != Place.Ground)
        {
            await TellAsync(place, new SatelliteOrder.Draw(activity, load));
        }
    }

    public override async ValueTask<Situation> SurveyAsync()
    {
        foreach (var (satellite, _) in Rows.All())
        {
            await ReadAsync(satellite);
        }

        return new() { Satellites = Rows.All().ToDictionary(member => member.Id, member => member.Row.Status) };
    }

    public async ValueTask StrikeAsync(Fault fault)
    {
        var satellite = Run.Names.IndexOf(fault.SatelliteId!)!.Value;
        await EnlistAsync([satellite]);

        // It may have recovered since it last reported, and then this is a new illness.
        await ReadAsync(satellite);
        Run.Emit(EventTypes.FaultInjected, new { fault.Type, fault.Value }, place: satellite);
        await TellAsync(
            satellite, new SatelliteOrder.Suffer(fault.Type, fault.Value, fault.Type == FaultType.Silence ? TimeoutAtS(satellite) : null));
        if (fault.Type == FaultType.IslDown)
        {
            Flag(satellite, Json.Word(fault.Type));
        }
        else if (fault.Value is not null && Run.State.Header.WaitsForRecovery)
        {
            Run.AskForReplan("health_changed");
        }
    }

    protected override async ValueTask AdmitAsync(List<int> newcomers)
    {
        foreach (var index in newcomers)
        {
            var satellite = Run.Theatre.Satellites[index];
            await TellAsync(index, new SatelliteOrder.Join(satellite.Id, satellite.Name, satellite.Autonomy, BusModel.Of(Run.Sky, index)));
        }

        foreach (var index in newcomers)
        {
            foreach (var peer in PeersOf(index))
            {
                await TellAsync(index, new SatelliteOrder.Hear(Rows[peer].Report.Self));
            }
        }

        await BringToRunAsync(newcomers);
    }

    protected override async ValueTask BringToRunAsync(List<int> satellites)
    {
        foreach (var command in WayToRun)
        {
            foreach (var satellite in satellites)
            {
                await TellAsync(satellite, new SatelliteOrder.Command(command));
            }
        }
    }

    protected override async ValueTask BroadcastAsync(Announcement news)
    {
        foreach (var (member, _) in Rows.All())
        {
            await TellAsync(member, new SatelliteOrder.Hear(news));
        }
    }

    /// <summary>Those that wait for a satellite hear of its changes at once. All others hear only if it interrupts them.</summary>
    private async ValueTask<SatelliteReport> TellAsync(int satellite, SatelliteOrder order)
    {
        await ExchangeAsync(satellite, order);
        while (_onAir.TryDequeue(out var sent))
        {
            foreach (var listener in Listeners[sent.Sender].Where(listener => Rows.Find(listener) is not null))
            {
                await ExchangeAsync(listener, new SatelliteOrder.Hear(sent.News));
            }
        }

        return Rows[satellite].Report;
    }

    private async ValueTask ExchangeAsync(int satellite, SatelliteOrder order)
    {
        var (report, changes) = await Run.Crew.TellSatelliteAsync(satellite, order with { AtS = Run.NowS });
        Record(satellite, new(report, Rows.Find(satellite)?.IsWithdrawn ?? false), changes);
        foreach (var change in changes)
        {
            _onAir.Enqueue((satellite, change.After));
        }
    }

    private double? TimeoutAtS(int satellite)
    {
        var active = Rows.Where(member => member.Report.Self.Presence == Presence.Present).Count;
        var contacts = Run.Theatre.Satellites[satellite].Autonomy.Contact == Contact.GroundPasses
            ? Run.Sky.PassesOf(satellite).Select(over => new Interval(over.Pass.StartS, over.Pass.EndS))
            : null;
        return Heartbeats.TimeoutAtS(Run.NowS, Heartbeats.IntervalS(active), contacts);
    }
}
