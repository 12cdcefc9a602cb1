using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Satellites;

/// <summary>Stands in for a satellite's hardware: its battery and temperature under a steady load, through day and night.</summary>
internal sealed record BusModel(Bus Bus, IReadOnlyList<Interval> Eclipses, double HorizonS)
{
    // Thresholds are strict, so the alarm rings just after one is reached.
    private const double PastThresholdS = 1e-3;

    public static BusModel Of(Sky sky, int satellite) =>
        new(sky.Theatre.Satellites[satellite].Bus, sky.TrajectoryOf(satellite).Eclipses, sky.Theatre.HorizonS);

    public BusState After(BusState state, double fromS, double toS, BusLoad load) =>
        Light(fromS, toS).Aggregate(state, (before, stretch) => before.After(Bus, stretch.EndS - stretch.StartS, stretch.IsEclipse, load));

    public BusState IdleAt(double timeS) => After(BusState.Initial(Bus), 0, timeS, default);

    /// <summary>When a satellite that is healthy now passes a failover threshold; null if not within the horizon.</summary>
    public double? FallsIllAtS(BusState state, double fromS, BusLoad load)
    {
        foreach (var (startS, endS, isEclipse) in Light(fromS, HorizonS))
        {
            var next = state.After(Bus, endS - startS, isEclipse, load);
            if (Health.AilmentOf(next.Soc, next.TemperatureC) is not null)
            {
                var drainedS = next.Soc < Health.LowSoc ? state.TimeToSocS(Bus, Health.LowSoc, isEclipse, load) : double.PositiveInfinity;
                var hotS = next.TemperatureC > Health.HotC
                    ? state.TimeToTemperatureS(Bus, Health.HotC, isEclipse, load)
                    : double.PositiveInfinity;
                return Math.Min(endS, startS + Math.Min(drainedS, hotS) + PastThresholdS);
            }

            state = next;
        }

        return null;
    }

    private IEnumerable<Window> Light(double fromS, double toS)
    {
        foreach (var eclipse in Eclipses)
        {
            if (fromS < Math.Min(eclipse.StartS, toS))
            {
                yield return new(fromS, fromS = Math.Min(eclipse.StartS, toS), false);
            }

            if (fromS < Math.Min(eclipse.EndS, toS))
            {
                yield return new(fromS, fromS = Math.Min(eclipse.EndS, toS), true);
            }
        }

        if (fromS < toS)
        {
            yield return new(fromS, toS, false);
        }
    }
}
