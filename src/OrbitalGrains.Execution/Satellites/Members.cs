using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Transfers;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Satellites;

/// <summary>A run's satellites, simulated or live: what is known of each, and what its trouble means for the run.</summary>
internal abstract class Members(RunContext run)
{
    private readonly Queue<(int Satellite, string Reason)> _troubled = new();

    protected RunContext Run { get; } = run;

    protected Table<MemberRow> Rows => Run.State.Members;

    /// <summary>Makes members of the satellites, and of all that their conditions name, and brings the new ones to RUN.</summary>
    public ValueTask EnlistAsync(IEnumerable<int> places)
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

        return newcomers.Count > 0 ? AdmitAsync([.. newcomers]) : default;
    }

    /// <summary>Brings those that an interrupt sent to SAFE back to RUN.</summary>
    public ValueTask RecallAsync() =>
        BringToRunAsync(Rows.Where(member => member.Report.Self.IsInterrupted).ConvertAll(member => member.Id));

    /// <summary>The member's report as of now.</summary>
    public abstract ValueTask<SatelliteReport> ReadAsync(int satellite);

    /// <summary>Begins an activity at a place or, with no load, ends it.</summary>
    public abstract ValueTask DrawAsync(int place, string activity, BusLoad? load);

    /// <summary>Brings every row up to date, and gives what a replan must know of the satellites.</summary>
    public abstract ValueTask<Situation> SurveyAsync();

    /// <summary>Draws the consequences of all trouble that has come up.</summary>
    public async ValueTask SettleAsync()
    {
        while (_troubled.TryDequeue(out var trouble))
        {
            var news = Rows[trouble.Satellite].Report.Self;
            if (news.Trouble is not null && news.Role.Degrades() && !Run.State.Header.Degraded)
            {
                Run.State.Header = Run.State.Header with { Degraded = true };
                Run.Emit(EventTypes.JobDegraded, new { trouble.Reason, Role = news.Role.Word() }, place: trouble.Satellite);
            }

            if (news.Interrupts())
            {
                Run.AskForInterrupt(trouble.Reason);
                await BroadcastAsync(news);
            }

            if (UpsetsThePlan(trouble.Satellite))
            {
                Run.AskForReplan(trouble.Reason);
            }
        }
    }

    protected abstract ValueTask AdmitAsync(List<int> newcomers);

    protected abstract ValueTask BringToRunAsync(List<int> satellites);

    /// <summary>Lets every member hear news that interrupts.</summary>
    protected abstract ValueTask BroadcastAsync(Announcement news);

    protected void Flag(int satellite, string reason) => _troubled.Enqueue((satellite, reason));

    /// <summary>Takes a member's new row, logs its changes, and flags any fresh trouble.</summary>
    protected void Record(int satellite, MemberRow row, IEnumerable<Change> changes)
    {
        var (before, report) = (Rows.Find(satellite)?.Report, row.Report);
        Rows[satellite] = row;
        foreach (var (type, payload) in changes.SelectMany(LifecycleEvents.Of))
        {
            Run.Emit(type, payload, place: satellite);
        }

        if (before is not null && report.Self.Trouble is { } trouble && before.Self.Trouble is null)
        {
            Flag(satellite, trouble.Reason());
        }
        else if (report is { Ailment: { } ailment, Self.Trouble: null } && before?.Ailment is null)
        {
            var reading = new { Reason = ailment, BatteryPercent = 100 * report.Bus.Soc, report.Bus.TemperatureC };
            Run.Emit(EventTypes.SatelliteWarning, reading, place: satellite);
            Flag(satellite, Json.Word(ailment));
        }
    }

    protected List<int> PeersOf(int satellite) =>
        [.. Run.Theatre.Satellites[satellite].Autonomy.Conditions.Select(condition => Run.Names.IndexOf(condition.Peer))
            .OfType<int>().Distinct()];

    private bool UpsetsThePlan(int satellite) =>
        (Rows[satellite].Standing != Standing.Healthy && Run.State.HasUnfinishedStepsAt(satellite))
        || Run.State.Steps.Any(step => step.IsWaiting)
        || Run.State.Transfers.Any(transfer => transfer.IsUnfinished && transfer.IsBroken(Run));
}
