using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Transfers;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Satellites;

/// <summary>The satellites of a simulated run. This is their radio: it passes each announcement on, and each decides for itself.</summary>
internal sealed class Members(RunContext run)
{
    private static readonly LifecycleCommand[] WayToRun = [LifecycleCommand.Initialize, LifecycleCommand.Launch, LifecycleCommand.Start];

    private readonly Queue<(int Sender, Announcement News)> _onAir = new();
    private readonly Queue<(int Satellite, string Reason)> _troubled = new();
    private ILookup<int, int>? _listeners;

    private Table<MemberRow> Rows => run.State.Members;

    /// <summary>For each satellite, those whose conditions name it.</summary>
    private ILookup<int, int> Listeners => _listeners ??= Enumerable.Range(0, run.Theatre.Satellites.Count)
        .SelectMany(PeersOf, (listener, peer) => (listener, peer)).ToLookup(pair => pair.peer, pair => pair.listener);

    /// <summary>Makes members of the satellites, and of all that their conditions name, and brings the new ones to RUN.</summary>
    public async ValueTask EnlistAsync(IEnumerable<int> places)
    {
        SortedSet<int> newcomers = [];
        var wanted = new Stack<int>(places);
        while (wanted.TryPop(out var place))
        {
            if (place != Place.Ground && Rows.Find(place) is null && newcomers.Add(place))
            {
                PeersOf(place).ForEach(wanted.Push);
            }
        }

        foreach (var index in newcomers)
        {
            var satellite = run.Theatre.Satellites[index];
            await TellAsync(index, new SatelliteOrder.Join(satellite.Id, satellite.Name, satellite.Autonomy, BusModel.Of(run.Sky, index)));
        }

        foreach (var index in newcomers)
        {
            foreach (var peer in PeersOf(index))
            {
                await TellAsync(index, new SatelliteOrder.Hear(Rows[peer].Report.Self));
            }
        }

        await BringToRunAsync([.. newcomers]);
    }

    /// <summary>Brings those that an interrupt sent to SAFE back to RUN.</summary>
    public ValueTask RecallAsync() => BringToRunAsync(Rows.Where(member => member.Report.Self.IsInterrupted).ConvertAll(member => member.Id));

    /// <summary>The member's report as of now.</summary>
    public async ValueTask<SatelliteReport> ReadAsync(int satellite) =>
        Rows[satellite].Report is var report && report.AtS == run.NowS ? report : await WakeAsync(satellite);

    public ValueTask<SatelliteReport> WakeAsync(int satellite) => TellAsync(satellite, new SatelliteOrder.Wake());

    /// <summary>Begins an activity at a place or, with no load, ends it.</summary>
    public async ValueTask DrawAsync(int place, string activity, BusLoad? load)
    {
        if (place != Place.Ground)
        {
            await TellAsync(place, new SatelliteOrder.Draw(activity, load));
        }
    }

    public async ValueTask StrikeAsync(Fault fault)
    {
        var satellite = run.Names.IndexOf(fault.SatelliteId!)!.Value;
        await EnlistAsync([satellite]);

        // It may have recovered since it last reported, and then this is a new illness.
        await ReadAsync(satellite);
        run.Emit(EventTypes.FaultInjected, new { fault.Type, fault.Value }, place: satellite);
        await TellAsync(satellite, new SatelliteOrder.Suffer(fault.Type, fault.Value, fault.Type == FaultType.Silence ? TimeoutAtS(satellite) : null));
        if (fault.Type == FaultType.IslDown)
        {
            _troubled.Enqueue((satellite, Json.Word(fault.Type)));
        }
        else if (fault.Value is not null && run.State.Header.HasParkedSteps)
        {
            run.AskForReplan("health_changed");
        }
    }

    /// <summary>Draws the consequences of all trouble that has come up. Until then only those that wait for the satellite have heard.</summary>
    public async ValueTask SettleAsync()
    {
        while (_troubled.TryDequeue(out var trouble))
        {
            var news = Rows[trouble.Satellite].Report.Self;
            if (news.Trouble is not null && news.Role.Degrades() && !run.State.Header.Degraded)
            {
                run.State.Header = run.State.Header with { Degraded = true };
                run.Emit(EventTypes.JobDegraded, new { trouble.Reason, Role = news.Role.Word() }, place: trouble.Satellite);
            }

            if (news.Interrupts())
            {
                run.State.Header = run.State.Header with { InterruptReason = run.State.Header.InterruptReason ?? trouble.Reason };
                foreach (var (member, _) in Rows.All())
                {
                    await TellAsync(member, new SatelliteOrder.Hear(news));
                }
            }

            if (UpsetsThePlan(trouble.Satellite))
            {
                run.AskForReplan(trouble.Reason);
            }
        }
    }

    private bool UpsetsThePlan(int satellite) =>
        (Rows[satellite].Standing != Standing.Healthy && run.State.HasUnfinishedStepsAt(satellite))
        || run.State.Steps.Where(step => step.IsWaiting).Count > 0
        || run.State.Transfers.Where(transfer => transfer.IsUnfinished && transfer.IsBroken(run)).Count > 0;

    private async ValueTask BringToRunAsync(List<int> satellites)
    {
        foreach (var command in WayToRun)
        {
            foreach (var satellite in satellites)
            {
                await TellAsync(satellite, new SatelliteOrder.Command(command));
            }
        }
    }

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
        var before = Rows.Find(satellite);
        var (report, changes) = await run.Crew.TellSatelliteAsync(satellite, order with { AtS = run.NowS });
        Rows[satellite] = new(report, before?.IsWithdrawn ?? false);
        foreach (var change in changes)
        {
            foreach (var (type, payload) in LifecycleEvents.Of(change))
            {
                run.Emit(type, payload, place: satellite);
            }

            _onAir.Enqueue((satellite, change.After));
        }

        if (report.Self.Trouble is { } trouble && before?.Report.Self.Trouble is null)
        {
            _troubled.Enqueue((satellite, trouble.Reason()));
        }
        else if (report is { Ailment: { } ailment, Self.Trouble: null } && before?.Report.Ailment is null)
        {
            var reading = new { Reason = ailment, BatteryPercent = 100 * report.Bus.Soc, report.Bus.TemperatureC };
            run.Emit(EventTypes.SatelliteWarning, reading, place: satellite);
            _troubled.Enqueue((satellite, Json.Word(ailment)));
        }
    }

    private double? TimeoutAtS(int satellite)
    {
        var active = Rows.Where(member => member.Report.Self.Presence == Presence.Present).Count;
        var contacts = run.Theatre.Satellites[satellite].Autonomy.Contact == Contact.GroundPasses
            ? run.Sky.PassesOf(satellite).Select(over => new Interval(over.Pass.StartS, over.Pass.EndS))
            : null;
        return Heartbeats.TimeoutAtS(run.NowS, Heartbeats.IntervalS(active), contacts);
    }

    private List<int> PeersOf(int satellite) =>
        [.. run.Theatre.Satellites[satellite].Autonomy.Conditions.Select(condition => run.Names.IndexOf(condition.Peer)).OfType<int>().Distinct()];
}
