using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Orbits.Propagation;

// Elements from a TLE or OMM file if one is named, and else an orbit on paper.
var elements = args is [var path]
    ? ElementFile.Read(File.ReadAllBytes(path)).Elements[0]
    : new DesignOrbit(AltitudeKm: 550, InclinationDeg: 97.6).ToElements(new DateTimeOffset(2026, 7, 24, 0, 0, 0, TimeSpan.Zero));

var state = new Sgp4(elements).Propagate(elements.Epoch.AddHours(1));
Console.WriteLine($"An hour after its epoch it flies at {state.VelocityTemeKmS.Length:F2} km/s.");

var horizon = new Horizon(elements.Epoch, durationS: 6 * 3600);
if (Decay.Find(elements, horizon) is { } decay)
{
    Console.WriteLine($"It {decay.Reason}.");
    return;
}

var trajectory = new Trajectory(elements, horizon);
Console.WriteLine($"It spends {trajectory.Eclipses.Sum(eclipse => eclipse.DurationS) / 60:F0} minutes of six hours in eclipse.");

var svalbard = new Site(LatDeg: 78.2, LonDeg: 15.4, AltitudeM: 0, MinElevationDeg: 5);
foreach (var pass in trajectory.PassesOver(svalbard))
{
    Console.WriteLine($"Pass at {horizon.Start.AddSeconds(pass.StartS):u}: {pass.DurationS:F0} s, up to {pass.MaxElevationDeg:F0} degrees");
}
