using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Live;

/// <summary>
/// The satellites of a live run. They belong to their fleets, so the run only looks at them, often, and commands them to RUN.
/// </summary>
/// <remarks>It acts on the state that it finds and not on news, so nothing that is lost or repeated can mislead it.</remarks>
internal sealed class LiveMembers(RunContext run, ILiveCrew crew) : Members(run)
{
    // A smaller change of a reading is not worth a write.
    private const double NotableSoc = 0.01;
    private const double NotableC = 1;

    private readonly Dictionary<int, SatelliteReport> _latest = [];

    /// <summary>Whether no member is still on its way to RUN.</summary>
    public bool HaveMustered => !Rows.Any(member => member.IsComingUp);

    /// <summary>Reads every member, and gives those that are on their way to RUN their next command.</summary>
    public async ValueTask LookAsync()
    {
        var members = Rows.All().ConvertAll(member => member.Id);
        foreach (var (satellite, status) in members.Zip(await crew.ReadAsync(members)))
        {
            Take(satellite, status);
        }

        await CommandOnwardAsync();
    }

    public override ValueTask<SatelliteReport> ReadAsync(int satellite) =>
        new(_latest.GetValueOrDefault(satellite) ?? Rows[satellite].Report);

    // A real satellite's readings show what it draws.
    public override ValueTask DrawAsync(int place, string activity, BusLoad? load) => default;

    public override async ValueTask<Situation> SurveyAsync()
    {
        var places = Run.Theatre.Places();
        var statuses = places.Zip(await crew.ReadAsync(places)).ToDictionary();
        return new()
        {
            Satellites = places.Skip(1).ToDictionary(satellite => satellite, satellite => StatusOf(satellite, statuses[satellite])),
            Handlers = statuses.ToDictionary(place => place.Key, place => place.Value.Self.IsGone ? [] : place.Value.Handlers ?? []),
            Reserved = await crew.ReservedAsync(),
        };
    }

    /// <summary>Takes an agent's word for its health, which may be ahead of its heartbeat.</summary>
    public void TakeReadings(int satellite, double? batteryPercent, double? temperatureC)
    {
        var report = Rows[satellite].Report;
        var soc = Health.SocOf(batteryPercent) ?? report.Bus.Soc;
        _latest[satellite] = report with { Bus = new(soc, temperatureC ?? report.Bus.TemperatureC, soc, 0) };
        Record(satellite, Rows[satellite] with { Report = _latest[satellite] }, []);
    }

    protected override async ValueTask AdmitAsync(List<int> newcomers)
    {
        foreach (var (satellite, status) in newcomers.Zip(await crew.ReadAsync(newcomers)))
        {
            Record(satellite, RowOf(satellite, status), []);
        }

        await CommandOnwardAsync();
    }

    protected override ValueTask BringToRunAsync(List<int> satellites)
    {
        satellites.ForEach(satellite => Rows[satellite] = Rows[satellite] with { IsComingUp = true });
        return CommandOnwardAsync();
    }

    // The fleet has told them.
    protected override ValueTask BroadcastAsync(Announcement news) => default;

    private void Take(int satellite, LiveStatus status)
    {
        var before = Rows[satellite];
        var row = RowOf(satellite, status, before);
        var (was, now) = (before.Report, _latest[satellite] = row.Report);
        var hasChanged = was.Self != now.Self || was.Ailment != now.Ailment || was.IsEligible != now.IsEligible;
        if (hasChanged || row with { Report = was } != before
            || Math.Abs(was.Bus.Soc - now.Bus.Soc) >= NotableSoc || Math.Abs(was.Bus.TemperatureC - now.Bus.TemperatureC) >= NotableC)
        {
            Record(satellite, row, was.Self == now.Self ? [] : [new(was.Self, now.Self, null)]);
        }

        if (now.Self.IsInterrupted && !was.Self.IsInterrupted)
        {
            Run.AskForInterrupt("fleet_interrupt");
        }

        if (hasChanged && Run.State.Header.WaitsForRecovery)
        {
            Run.AskForReplan("health_changed");
        }
    }

    private SatelliteStatus StatusOf(int satellite, LiveStatus status)
    {
        var known = (Rows.Find(satellite) ?? RowOf(satellite, status)).Status;
        return Rows.Find(satellite) is null && status.Self.IsGone ? known with { Standing = Standing.Lost } : known;
    }

    /// <summary>Where the agent has told no reading, the model's for an idle satellite stands in.</summary>
    /// <param name="before">Null for a newcomer, which has yet to be brought to RUN.</param>
    private MemberRow RowOf(int satellite, LiveStatus status, MemberRow? before = null)
    {
        var idle = status is { BatteryPercent: not null, TemperatureC: not null } || status.Self.IsGone
            ? BusState.Initial(Run.Theatre.Satellites[satellite].Bus)
            : BusModel.Of(Run.Sky, satellite).IdleAt(Run.NowS);
        var soc = Health.SocOf(status.BatteryPercent) ?? idle.Soc;
        var report = new SatelliteReport(
            Run.NowS, status.Self, new(soc, status.TemperatureC ?? idle.TemperatureC, soc, 0), default, false, false, null);
        return new(report, before?.IsWithdrawn ?? false)
        {
            IsComingUp = (before?.IsComingUp ?? true)
                && status.Self is { Trouble: null } and not { Phase: Phase.Run, Presence: Presence.Present },
            HasPlainAgent = status is { Handlers: null, Self.Presence: Presence.Present },
        };
    }

    private async ValueTask CommandOnwardAsync()
    {
        var comingUp = Rows.Where(member => member is { IsComingUp: true, Report.Self.Presence: Presence.Present });
        foreach (var group in comingUp.GroupBy(member => NextCommand(member.Row.Report.Self.Phase), member => member.Id))
        {
            if (group.Key is { } command)
            {
                await crew.CommandAsync([.. group], command);
            }
        }
    }

    private static LifecycleCommand? NextCommand(Phase phase) => phase switch
    {
        Phase.New or Phase.Safe => LifecycleCommand.Initialize,
        Phase.Init => LifecycleCommand.Launch,
        Phase.Orbit => LifecycleCommand.Start,
        _ => null,
    };
}
