using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Runs;

/// <summary>A run's steps and members as its readers see them. It is built from saved deltas, so it never shows half a turn.</summary>
internal sealed class RunPicture(Mission mission)
{
    private readonly Sky _sky = new(mission.Theatre);
    private readonly StepReport?[] _steps = new StepReport?[mission.Job.Steps.Count];
    private readonly SortedDictionary<int, SatelliteReport> _members = [];

    public void Add(RunDelta delta)
    {
        foreach (var (step, row) in delta.Steps)
        {
            _steps[step] = row.Report;
        }

        foreach (var (satellite, row) in delta.Members)
        {
            _members[satellite] = row.Report;
        }
    }

    public List<StepView> Steps() => [.. _steps.Select((report, step) =>
    {
        var attempts = (report ?? StepReport.Fresh).Attempts.Select(View).ToList();
        return new StepView(mission.Job.Steps[step].Id, attempts[^1].State, attempts[^1].SatelliteId, attempts[^1].Reason, attempts);
    })];

    public List<SatelliteView> Satellites(double atS) => [.. _members.Select(member =>
    {
        var (report, self) = (member.Value, member.Value.Self);
        var bus = BusModel.Of(_sky, member.Key).After(report.Bus, report.AtS, atS, report.Load);
        var (batteryPercent, temperatureC) = (Math.Round(100 * bus.Soc, 3), Math.Round(bus.TemperatureC, 3));
        return new SatelliteView(self.Id, self.Name, self.Phase.Word(), self.Role.Word(), self.Presence == Presence.Present, batteryPercent, temperatureC);
    })];

    private static double? Rounded(double? timeS) => timeS is { } value ? Math.Round(value, 6) : null;

    private AttemptView View(Attempt attempt) => new(
        attempt.Number,
        attempt.State,
        mission.Theatre.SatelliteIdOf(attempt.Place ?? Place.Ground),
        Rounded(attempt.StartedS),
        Rounded(attempt.EndedS),
        Math.Round(attempt.ResumedFromS, 6),
        attempt.Reason);
}
