using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Planning.LowerBounds;

/// <summary>The soonest that some satellites can have supplied the energy, and shed the heat, of some steps.</summary>
internal static class BusBound
{
    // With more satellites than this, battery and heat are never what holds a job up.
    private const int MostSatellites = 16;

    public static double EarliestS(Sky sky, int[] satellites, List<(Step Step, double ComputeS)> work)
    {
        var buses = Array.ConvertAll(satellites, satellite => sky.Theatre.Satellites[satellite].Bus);
        if (satellites.Length > MostSatellites)
        {
            return 0;
        }

        // As if no battery were ever full, and each ended at its limit.
        var speed = buses.Max(bus => bus.ComputeSpeed);
        var energyJ = work.Sum(w => w.Step.PowerW(speed) * w.ComputeS / speed)
            - buses.Sum(bus => Math.Max(0, bus.InitialSoc - Limits.MinSoc) * bus.BatteryWh * 3600);
        var energyS = SuppliedAtS(sky, satellites, energyJ, (bus, inEclipse) => (inEclipse ? 0 : bus.SolarW) - bus.BaseLoadW);
        if (Array.Exists(buses, bus => bus.ThermalCPerW == 0))
        {
            return energyS;
        }

        // As if each stood at its highest temperature from the first instant on, where it sheds most.
        var heatJ = work.Sum(w => w.Step.Requires.ThermalW * w.ComputeS / speed)
            - buses.Sum(bus => bus.ThermalTauS * Math.Max(0, Limits.MaxTemperatureC - bus.InitialTemperatureC) / bus.ThermalCPerW);
        var heatS = SuppliedAtS(sky, satellites, heatJ,
            (bus, inEclipse) => (Limits.MaxTemperatureC - BusState.SettledC(bus, inEclipse, default)) / bus.ThermalCPerW);
        return Math.Max(energyS, heatS);
    }

    /// <summary>The first time at which a power, which changes with the light and may be negative, has added up to an energy.</summary>
    private static double SuppliedAtS(Sky sky, int[] satellites, double neededJ, Func<Bus, bool, double> powerW)
    {
        // Satellites that run no step need not keep to any limit, so a fleet is credited with its surpluses only.
        var least = satellites.Length > 1 ? 0 : double.NegativeInfinity;
        var edgesS = satellites.SelectMany(satellite => sky.TrajectoryOf(satellite).Windows)
            .Select(window => window.EndS).Distinct().Order();
        var timeS = 0.0;
        foreach (var endS in edgesS.TakeWhile(_ => neededJ > 0))
        {
            var stretch = new Interval(timeS, endS);
            var totalW = satellites.Sum(satellite =>
                Math.Max(least, powerW(sky.Theatre.Satellites[satellite].Bus, sky.TrajectoryOf(satellite).InEclipse((timeS + endS) / 2))));
            (timeS, neededJ) = totalW * stretch.DurationS >= neededJ
                ? (timeS + (neededJ / totalW), 0)
                : (endS, neededJ - (totalW * stretch.DurationS));
        }

        return Math.Max(0, timeS - SkyBound.EdgeDoubtS);
    }
}
