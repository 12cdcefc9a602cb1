using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Orbits.Tests.Geometry;

/// <summary>Seeded orbits and sites, and the dense scan that searches are held against.</summary>
internal static class Draw
{
    public static readonly DateTimeOffset Start = new(2026, 7, 24, 0, 0, 0, TimeSpan.Zero);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    public static double Between(this Random random, double min, double max) => min + (max - min) * random.NextDouble();

    public static ElementSet LowOrbit(this Random random) => random.Orbit(random.Between(300, 1400), random.Between(0, 0.01));

    /// <summary>By turns low, medium, geostationary, Molniya and transfer orbits.</summary>
    public static ElementSet OrbitOfKind(this Random random, int kind) => (kind % 6) switch
    {
        0 => random.Orbit(random.Between(2000, 22_000), random.Between(0, 0.15)),
        1 => random.Orbit(35_786, 0.0002) with { InclinationDeg = random.Between(0, 0.1) },
        2 => random.Orbit(20_184, 0.72) with { InclinationDeg = 63.4, ArgPerigeeDeg = 270 },
        3 => random.Orbit(18_000, 0.725),
        _ => random.LowOrbit(),
    };

    /// <summary>The intervals are in order and apart, and cover the samples that hold, and no others.</summary>
    public static void AssertAgreesWithScan(IReadOnlyList<Interval> found, double durationS, Func<double, bool> holds)
    {
        Assert.All(found.Zip(found.Skip(1)), pair => Assert.True(pair.First.EndS < pair.Second.StartS));
        const double ToleranceS = 0.001;
        var edges = found.SelectMany(each => new[] { each.StartS - ToleranceS, each.StartS, each.EndS, each.EndS + ToleranceS });
        var everySecond = Enumerable.Range(0, (int)durationS).Select(second => second + 0.5);
        foreach (var offsetS in edges.Concat(everySecond).Where(offsetS => offsetS >= 0 && offsetS <= durationS))
        {
            var covered = found.Any(each => each.StartS <= offsetS && offsetS <= each.EndS);
            if (covered != holds(offsetS))
            {
                Assert.Fail($"At {offsetS} s the search says {covered}.");
            }
        }
    }

    private static ElementSet Orbit(this Random random, double altitudeKm, double eccentricity)
    {
        var orbit = new DesignOrbit(
            altitudeKm, random.Between(0, 180), random.Between(0, 360), eccentricity, random.Between(0, 360), random.Between(0, 360));
        return orbit.ToElements(Start.AddDays(random.Between(-3, 1))) with { BStar = random.Between(0, 2e-4) };
    }
}
