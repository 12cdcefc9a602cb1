using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Schedules;
using static OrbitalGrains.Planning.Documents.Digits;

namespace OrbitalGrains.Execution.Charts;

/// <summary>Puts a course beside its plan and under its sky.</summary>
internal sealed class ChartMaker
{
    private const double Margin = 1.03;
    private const double LeastSpanS = 10;

    // A live step starts a moment off its time, and is on plan all the same.
    private const double NotableShiftS = 1;

    private readonly Mission _mission;
    private readonly Course _course;
    private readonly Causes _causes;
    private readonly Dictionary<int, Placement> _planned;

    private ChartMaker(Mission mission, Schedule plan, Course course)
    {
        _mission = course.Start is { } start ? mission with { Theatre = mission.Theatre with { Start = start } } : mission;
        (_course, _causes) = (course, new(_mission, plan, course));
        _planned = (course.Live?.FirstAssigned ?? plan.Placements).ToDictionary(placement => placement.Step);
    }

    private Theatre Theatre => _mission.Theatre;

    private IEnumerable<Placement> Placements =>
        _course.Steps.SelectMany(stints => stints).Select(stint => stint.Placement).OfType<Placement>();

    private IEnumerable<Hop> Hops => _course.Hauls.SelectMany(haul => haul.Transfer.Hops);

    /// <exception cref="PlanningException">It takes more geometry than the limits allow.</exception>
    public static Chart Of(Mission mission, Schedule plan, Course course, RequestLimits? limits, CancellationToken cancellation) =>
        new ChartMaker(mission, plan, course).Make(plan.EndS, limits, cancellation);

    private static List<Interval> Rounded(IEnumerable<Interval> times) =>
        [.. times.Select(t => new Interval(Round(t.StartS), Round(t.EndS)))];

    private Chart Make(double plannedEndS, RequestLimits? limits, CancellationToken cancellation)
    {
        var endS = Placements.Select(p => p.EndS).Concat(Hops.Select(hop => hop.EndS)).Append(_course.NowS ?? 0).Max();
        var lastS = _planned.Values.Select(placement => placement.EndS).Concat([endS, plannedEndS, LeastSpanS]).Max();
        var sky = new Sky(Theatre with { HorizonS = Math.Min(Theatre.HorizonS, Margin * lastS) }) { Limits = limits };
        var used = SatellitesUsed();
        var health = new HealthCurves(_mission.Job, sky, _course, used.Count);
        return new(
            _mission.Job.Name,
            Theatre.Start.UtcDateTime,
            Round(plannedEndS),
            Round(endS),
            Round(sky.Theatre.HorizonS),
            _course.NowS,
            ChartLimits.InForce,
            [.. Theatre.Stations.Select(station => new ChartStation(station.Id, station.Name, station.Site.LatDeg, station.Site.LonDeg))],
            used.ConvertAll(satellite => SatelliteOf(satellite, sky, health, cancellation)),
            [.. _course.Steps.Select(StepOf)],
            [.. _course.Hauls.Select(TransferOf)],
            _course.Incidents);
    }

    private List<int> SatellitesUsed()
    {
        var indexById = Theatre.Satellites.Index().ToDictionary(satellite => satellite.Item.Id, satellite => satellite.Index);
        (int Place, double AtS)[] parts =
        [
            .. Placements.Concat(_planned.Values).Select(placement => (placement.Place, placement.StartS)),
            .. Hops.SelectMany(hop => hop.Satellites, (hop, satellite) => (satellite, hop.StartS)),
            .. _course.Incidents.Where(e => e.SatelliteId is not null).Select(e => (indexById[e.SatelliteId!], e.TimestampS)),
        ];
        return [.. parts.OrderBy(part => part.AtS).Select(part => part.Place).Where(place => place != Place.Ground).Distinct()];
    }

    private ChartSatellite SatelliteOf(int index, Sky sky, HealthCurves health, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var satellite = Theatre.Satellites[index];
        var passes = sky.PassesOf(index)
            .Select(over => new ChartPass(Theatre.Stations[over.Station].Id, Round(over.Pass.StartS), Round(over.Pass.EndS)));
        return new(
            satellite.Id, satellite.Name, satellite.Elements, Rounded(sky.TrajectoryOf(index).Eclipses), [.. passes], health.Of(index));
    }

    private ChartStep StepOf(IReadOnlyList<Stint> stints, int index)
    {
        var (step, planned) = (_mission.Job.Steps[index], _planned.GetValueOrDefault(index));
        var isOnPlan = planned is null
            || (stints is [{ Placement: { } only }] && only.Place == planned.Place
                && Math.Abs(only.StartS - planned.StartS) < NotableShiftS && Math.Abs(only.EndS - planned.EndS) < NotableShiftS);
        return new(
            step.Id,
            step.Name,
            step.Type,
            step.DependsOn,
            step.Target is { } target ? new(target.LatDeg, target.LonDeg) : null,
            _causes.IsCritical(index),
            isOnPlan ? null : new(Theatre.SatelliteIdOf(planned!.Place), Rounded(planned.Segments)),
            [.. stints.Select(AttemptOf)]);
    }

    private ChartAttempt AttemptOf(Stint stint)
    {
        var (attempt, placement) = stint;
        var cause = placement is null ? null : _causes.Of(attempt, placement);
        return new(
            attempt.Number,
            attempt.State,
            Theatre.SatelliteIdOf(attempt.Place ?? Place.Ground),
            Rounded(placement?.Segments ?? []),
            placement?.Tier,
            cause?.Why,
            cause?.ReadyS is { } readyS ? Round(readyS) : null,
            cause?.WaitedFor is { } step ? _mission.Job.Steps[step].Id : null,
            attempt.Reason);
    }

    private ChartTransfer TransferOf(Haul haul)
    {
        var (id, transfer, isAborted) = haul;
        return new(
            Transfer.IdAt(id),
            _mission.Job.Steps[transfer.Step].Id,
            Theatre.IdOf(transfer.From),
            Theatre.IdOf(transfer.To),
            transfer.Checkpoint is not null,
            _causes.IsCritical(transfer),
            isAborted,
            Round(transfer.Size.RawMb),
            [.. transfer.Hops.Select(HopOf)]);
    }

    private ChartHop HopOf(Hop hop) => new(hop.Kind, EndOf(hop, hop.From), EndOf(hop, hop.To), Round(hop.StartS), Round(hop.EndS));

    private string EndOf(Hop hop, int place) => Theatre.SatelliteIdOf(place) ?? Theatre.Stations[hop.Station!.Value].Id;
}
