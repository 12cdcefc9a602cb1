using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Charts;

/// <summary>Each satellite's battery and temperature over a course: by the model, or in a live run as its agent told them.</summary>
internal sealed class HealthCurves(Job job, Sky sky, Course course, int satelliteCount)
{
    // Between two changes of load or light the curves bend little, and a few points at even steps keep them smooth.
    private const int PointsForOne = 200;
    private const int PointsForAll = 40_000;

    private readonly ILookup<int, Draw> _draws = DrawsOf(job, sky.Theatre, course).ToLookup(draw => draw.Satellite);
    private readonly ILookup<string?, Fault> _faults = course.Faults.ToLookup(fault => fault.SatelliteId);
    private readonly ILookup<string, Reading>? _readings = course.Live?.Readings.ToLookup(reading => reading.SatelliteId);

    public ChartHealth Of(int satellite)
    {
        var points = (_readings?[sky.Theatre.IdOf(satellite)] ?? Replay(satellite)).ToList();
        return new(
            points.ConvertAll(point => Math.Round(point.AtS, 3)),
            points.ConvertAll(point => Math.Round(point.BatteryPercent, 3)),
            points.ConvertAll(point => Math.Round(point.TemperatureC, 3)));
    }

    private static IEnumerable<Draw> DrawsOf(Job job, Theatre theatre, Course course) =>
    [
        .. from placement in course.Steps.SelectMany(stints => stints).Select(stint => stint.Placement).OfType<Placement>()
           where placement.Place != Place.Ground
           from segment in placement.Segments
           let load = job.Steps[placement.Step].LoadAt(theatre.ComputeSpeedOf(placement.Place))
           select new Draw(placement.Place, segment.StartS, segment.EndS, load),
        .. from hop in course.Hauls.SelectMany(haul => haul.Transfer.Hops)
           from satellite in hop.Satellites
           select new Draw(satellite, hop.StartS, hop.EndS, hop.Kind.LoadOn(theatre.Satellites[satellite].Bus)),
    ];

    private IEnumerable<Reading> Replay(int satellite)
    {
        var (id, model) = (sky.Theatre.IdOf(satellite), BusModel.Of(sky, satellite));
        var (state, load, lastS) = (BusState.Initial(model.Bus), default(BusLoad), 0.0);
        var changes = LoadChanges(satellite).ToLookup(change => change.AtS, change => change.Load);
        var jumps = _faults[id].Where(fault => fault.Value is not null).ToLookup(fault => fault.AtS);
        var points = Math.Clamp(PointsForAll / satelliteCount, 1, PointsForOne);
        SortedSet<double> timesS =
        [
            .. changes.Select(change => change.Key),
            .. jumps.Select(jump => jump.Key),
            .. model.Eclipses.SelectMany(eclipse => new[] { eclipse.StartS, eclipse.EndS }),
            .. Enumerable.Range(0, points + 1).Select(point => model.HorizonS * point / points),
        ];
        foreach (var timeS in timesS)
        {
            (state, lastS) = (model.After(state, lastS, timeS, load), timeS);
            load = changes[timeS].Aggregate(load, (sum, change) => sum + change);
            yield return Point();
            foreach (var fault in jumps[timeS])
            {
                state = fault.Type == FaultType.Battery
                    ? state with { Soc = fault.Value!.Value / 100 }
                    : state with { TemperatureC = fault.Value!.Value };
                yield return Point();
            }
        }

        Reading Point() => new(id, lastS, 100 * state.Soc, state.TemperatureC);
    }

    /// <summary>A satellite that falls silent stops dead, although its work counts as running until that is noticed.</summary>
    private IEnumerable<(double AtS, BusLoad Load)> LoadChanges(int satellite)
    {
        var deadS = _faults[sky.Theatre.IdOf(satellite)].FirstOrDefault(f => f.Type == FaultType.Silence)?.AtS ?? double.PositiveInfinity;
        foreach (var (_, startS, endS, load) in _draws[satellite].Where(draw => draw.StartS < deadS))
        {
            yield return (startS, load);
            yield return (Math.Min(endS, deadS), new(-load.StepW, -load.LinkW, -load.HeatW));
        }
    }

    private readonly record struct Draw(int Satellite, double StartS, double EndS, BusLoad Load);
}
