using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Charts;

/// <summary>All that it takes to draw a plan, or a run as it stands. Times are offsets from <paramref name="Start"/>.</summary>
/// <param name="SpanS">How far eclipses, passes and curves reach: a little past the last thing drawn.</param>
/// <param name="NowS">Null for a plan. What lies after it is the plan in force.</param>
/// <param name="Satellites">Those that work, send, were to work or suffer a fault, in order of their first part in it.</param>
/// <param name="Incidents">The events that tell of trouble with a satellite, and of interrupts.</param>
internal sealed record Chart(
    string Name,
    DateTime Start,
    double PlannedEndS,
    double EndS,
    double SpanS,
    double? NowS,
    ChartLimits Limits,
    IReadOnlyList<ChartStation> Stations,
    IReadOnlyList<ChartSatellite> Satellites,
    IReadOnlyList<ChartStep> Steps,
    IReadOnlyList<ChartTransfer> Transfers,
    IReadOnlyList<RunEvent> Incidents);

/// <summary>What a plan keeps to, and the thresholds at which work fails over.</summary>
internal sealed record ChartLimits(
    double PlanBatteryPercent, double FailoverBatteryPercent, double PlanTemperatureC, double FailoverTemperatureC)
{
    public static ChartLimits InForce { get; } = new(100 * Limits.MinSoc, 100 * Health.LowSoc, Limits.MaxTemperatureC, Health.HotC);
}

internal sealed record ChartStation(string Id, string Name, double Lat, double Lon);

internal sealed record ChartSatellite(
    string Id, string Name, ElementSet Elements, IReadOnlyList<Interval> Eclipses, IReadOnlyList<ChartPass> Passes, ChartHealth Health);

internal sealed record ChartPass(string StationId, double StartS, double EndS);

/// <summary>Points to join by straight lines. Two at one time are a jump.</summary>
internal sealed record ChartHealth(IReadOnlyList<double> TimeS, IReadOnlyList<double> BatteryPercent, IReadOnlyList<double> TemperatureC);

internal sealed record ChartTarget(double Lat, double Lon);

/// <param name="Critical">It is on the chain of steps that ends the plan in force.</param>
/// <param name="Planned">Set where the run has left the plan.</param>
internal sealed record ChartStep(
    string Id,
    string Name,
    StepType Type,
    IReadOnlyList<string> DependsOn,
    ChartTarget? Target,
    bool Critical,
    ChartPlanned? Planned,
    IReadOnlyList<ChartAttempt> Attempts);

/// <param name="SatelliteId">Null on the ground.</param>
internal sealed record ChartPlanned(string? SatelliteId, IReadOnlyList<Interval> Segments);

/// <param name="SatelliteId">Null on the ground, and while the attempt has no place.</param>
/// <param name="Segments">Empty where it never started and has no time.</param>
/// <param name="Why">Why it is there, and what it waited for.</param>
/// <param name="ReadyS">When it had all that it needs.</param>
/// <param name="WaitedFor">The step whose output or processor it had last.</param>
/// <param name="Reason">Why it ended short.</param>
internal sealed record ChartAttempt(
    int Attempt,
    StepState State,
    string? SatelliteId,
    IReadOnlyList<Interval> Segments,
    Tier? QualityTier,
    string? Why,
    double? ReadyS,
    string? WaitedFor,
    string? Reason);

/// <param name="From">A satellite's id or <c>ground</c>, as is <paramref name="To"/>.</param>
internal sealed record ChartTransfer(
    string Id,
    string FromStep,
    string From,
    string To,
    bool Checkpoint,
    bool Critical,
    bool Aborted,
    double RawDataMb,
    IReadOnlyList<ChartHop> Hops);

/// <param name="From">A satellite's or a station's id, as is <paramref name="To"/>.</param>
internal sealed record ChartHop(HopKind Kind, string From, string To, double StartS, double EndS);
