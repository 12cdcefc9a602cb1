using System.Globalization;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Orbits.Propagation;

namespace OrbitalGrains.Orbits.Tests.Propagation;

/// <summary>Expected states and faults are those of Vallado, Crawford, Hujsak and Kelso, AIAA 2006-6753.</summary>
public sealed class Sgp4Tests(ITestOutputHelper output)
{
    private const double MillimetreKm = 1e-6;

    private static readonly ElementSet Vanguard = new()
    {
        Epoch = new DateTimeOffset(2000, 6, 27, 18, 50, 19, 733, 568, TimeSpan.Zero),
        MeanMotionRevPerDay = 10.82419157,
        Eccentricity = 0.1859667,
        InclinationDeg = 34.2682,
        RaanDeg = 348.7242,
        ArgPerigeeDeg = 331.7664,
        MeanAnomalyDeg = 19.3264,
        BStar = 0.28098e-4,
    };

    private static readonly ElementSet Molniya = new()
    {
        Epoch = new DateTimeOffset(2006, 6, 25, 7, 58, 18, 143, 616, TimeSpan.Zero),
        MeanMotionRevPerDay = 2.00491383,
        Eccentricity = 0.6877146,
        InclinationDeg = 64.1586,
        RaanDeg = 279.0717,
        ArgPerigeeDeg = 264.7651,
        MeanAnomalyDeg = 20.2257,
        BStar = 0.11873e-3,
    };

    [Fact]
    public void A_near_Earth_orbit_matches_the_published_state()
    {
        var state = new Sgp4(Vanguard).Propagate(360);

        Assert.Equal(state, new Sgp4(Vanguard).Propagate(Vanguard.Epoch.AddHours(6).ToOffset(TimeSpan.FromHours(-5))));
        Assert.InRange((state.PositionTemeKm - new Vec3(-7154.03120202, -3783.17682504, -3536.19412294)).Length, 0, MillimetreKm);
        Assert.InRange((state.VelocityTemeKmS - new Vec3(4.741887409, -4.151817765, -2.093935425)).Length, 0, 1e-8);
    }

    [Fact]
    public void A_resonant_orbit_matches_the_published_state()
    {
        var state = new Sgp4(Molniya).Propagate(2880);

        Assert.InRange((state.PositionTemeKm - new Vec3(3417.20931586, -16038.79510665, 1894.74934058)).Length, 0, MillimetreKm);
    }

    [Fact]
    public void A_resonant_orbit_does_not_remember_earlier_calls()
    {
        var used = new Sgp4(Molniya);
        foreach (var minutes in new[] { 500_000.0, -40_000, 11_520, 11_519, 720, -720, 0, 499_000 })
        {
            Assert.Equal(new Sgp4(Molniya).Propagate(minutes), used.Propagate(minutes));
        }
    }

    [Fact]
    public void A_resonant_orbit_is_not_integrated_to_infinity() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new Sgp4(Molniya).Propagate(double.PositiveInfinity));

    [Fact]
    public void A_fault_carries_the_bad_value()
    {
        var underground = Vanguard with { Eccentricity = 0.5, MeanAnomalyDeg = 0 };

        var fault = Assert.Throws<PropagationException>(() => new Sgp4(underground).Propagate(0)).Fault;

        Assert.Equal(PropagationFaultKind.Radius, fault.Kind);
        Assert.InRange(fault.Value, 4200, 4400);
    }

    [Fact]
    public void Every_verification_state_is_within_a_millimetre()
    {
        var tables = new List<List<double[]>>();
        foreach (var line in File.ReadLines(Repository.SharedFile("data/sgp4-verification/tcppver.out")))
        {
            var words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (words is [_, "xx"])
            {
                tables.Add([]);
            }
            else
            {
                tables[^1].Add([.. words.Take(7).Select(word => double.Parse(word, CultureInfo.InvariantCulture))]);
            }
        }

        var cases = VerificationSets();
        Assert.Equal(33, cases.Count);
        Assert.Equal(33, tables.Count);

        // 33334 fails at once; the row under its number is left over from the case before it.
        var misses = (
            from pair in cases.Zip(tables)
            where pair.First.CatalogNumber != 33334
            from row in pair.Second
            let state = new Sgp4(pair.First).Propagate(row[0])
            select (
                Km: (state.PositionTemeKm - new Vec3(row[1], row[2], row[3])).Length,
                KmS: (state.VelocityTemeKmS - new Vec3(row[4], row[5], row[6])).Length)).ToList();

        output.WriteLine($"{misses.Count} states; the worst is {misses.Max(miss => miss.Km) / MillimetreKm:F3} mm off.");
        Assert.All(misses, miss => Assert.True(miss.Km <= MillimetreKm && miss.KmS <= 1e-8, $"Off by {miss}."));
    }

    [Theory]
    [InlineData(22312, 494.2028672, PropagationFaultKind.MeanEccentricity)]
    [InlineData(28350, 1560, PropagationFaultKind.MeanEccentricity)]
    [InlineData(28872, 55, PropagationFaultKind.Radius)]
    [InlineData(29141, 440, PropagationFaultKind.Radius)]
    [InlineData(33333, 25, PropagationFaultKind.SemiLatusRectum)]
    [InlineData(33334, 0, PropagationFaultKind.PerturbedEccentricity)]
    [InlineData(20413, 1_844_345, PropagationFaultKind.Radius)]
    public void A_verification_case_fails_where_its_table_ends(long number, double minutes, PropagationFaultKind kind)
    {
        var propagator = new Sgp4(VerificationSets().First(elements => elements.CatalogNumber == number));

        Assert.Equal(kind, Assert.Throws<PropagationException>(() => propagator.Propagate(minutes)).Fault.Kind);
    }

    private static IReadOnlyList<ElementSet> VerificationSets() =>
        ElementFile.Read(File.ReadAllBytes(Repository.SharedFile("data/sgp4-verification/SGP4-VER.TLE"))).Elements;
}
