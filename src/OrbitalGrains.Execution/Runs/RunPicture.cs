using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Runs;

/// <summary>A run's rows as its readers see them. It is built from saved deltas, so it never shows half a turn.</summary>
internal sealed class RunPicture(Mission mission, RunMode mode)
{
    private static readonly StepRow Untouched = new(StepReport.Fresh, null);

    private readonly StepRow?[] _steps = new StepRow?[mission.Job.Steps.Count];
    private readonly SortedDictionary<int, MemberRow> _members = [];
    private readonly SortedDictionary<int, TransferRow> _transfers = [];

    public Mission Mission { get; } = mission;

    public Sky Sky { get; } = new(mission.Theatre);

    public JobGraph Graph => field ??= new(Mission.Job);

    public PeerNames Names => field ??= new(Mission.Theatre.Satellites);

    public IEnumerable<(int Id, StepRow Row)> StepRows => Enumerable.Range(0, _steps.Length).Select(step => (step, StepRow(step)));

    public IReadOnlyDictionary<int, TransferRow> TransferRows => _transfers;

    public int MemberCount => _members.Count;

    public StepRow StepRow(int step) => _steps[step] ?? Untouched;

    public MemberRow? MemberRow(int satellite) => _members.GetValueOrDefault(satellite);

    public void Add(RunDelta delta)
    {
        foreach (var (step, row) in delta.Steps)
        {
            _steps[step] = row;
        }

        foreach (var (satellite, row) in delta.Members)
        {
            _members[satellite] = row;
        }

        foreach (var (id, row) in delta.Transfers)
        {
            _transfers[id] = row;
        }
    }

    public List<StepView> Steps() => [.. StepRows.Select(step =>
    {
        var attempts = step.Row.Report.Attempts.Select(View).ToList();
        return new StepView(Mission.Job.Steps[step.Id].Id, attempts[^1].State, attempts[^1].SatelliteId, attempts[^1].Reason, attempts);
    })];

    public List<SatelliteView> Satellites(double atS) => [.. _members.Select(member =>
    {
        var (report, self) = (member.Value.Report, member.Value.Report.Self);
        var bus = mode == RunMode.Live ? report.Bus : BusModel.Of(Sky, member.Key).After(report.Bus, report.AtS, atS, report.Load);
        var (batteryPercent, temperatureC) = (Math.Round(100 * bus.Soc, 3), Math.Round(bus.TemperatureC, 3));
        var ailment = Health.AilmentOf(bus.Soc, bus.TemperatureC);
        return new SatelliteView(
            self.Id, self.Name, self.Phase.Word(), self.Role.Word(), self.Presence, batteryPercent, temperatureC, ailment);
    })];

    private static double? Rounded(double? timeS) => timeS is { } value ? Math.Round(value, 6) : null;

    private AttemptView View(Attempt attempt) => new(
        attempt.Number,
        attempt.State,
        Mission.Theatre.SatelliteIdOf(attempt.Place ?? Place.Ground),
        Rounded(attempt.StartedS),
        Rounded(attempt.EndedS),
        Math.Round(attempt.ResumedFromS, 6),
        attempt.Reason);
}
