using System.Runtime.InteropServices;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Propagation;
using OrbitalGrains.Orbits.Tests.Geometry;

namespace OrbitalGrains.Orbits.Tests.Propagation;

/// <summary>Every width runs here, in software where the processor lacks it.</summary>
public sealed class Sgp4BatchTests(ITestOutputHelper output)
{
    private const double ToleranceKm = 5e-5;
    private const double ToleranceKmS = 1e-7;

    [Theory]
    [MemberData(nameof(Draw.Seeds), MemberType = typeof(Draw))]
    public void Orbits_of_every_kind_match_the_scalar_path(int seed)
    {
        var random = new Random(seed);

        // The counts of times leave last vectors of every length.
        AssertMatchesScalar([.. Enumerable.Range(0, 18).Select(kind => random.OrbitOfKind(kind))], Times(random, 60 + seed, days: 30));
    }

    [Theory]
    [MemberData(nameof(Draw.Seeds), MemberType = typeof(Draw))]
    public void Extreme_orbits_match_the_scalar_path_and_fail_where_it_does(int seed)
    {
        var random = new Random(seed);
        var elements = Enumerable.Range(0, 100).Select(_ => random.LowOrbit()).Select(orbit => orbit with
        {
            MeanMotionRevPerDay = random.Between(6, 17),
            Eccentricity = Math.Pow(10, random.Between(-7, 0)),
            InclinationDeg = random.GetItems([0, 180, 179.999, orbit.InclinationDeg, orbit.InclinationDeg], 1)[0],
            BStar = Math.Pow(10, random.Between(-5, 0)) * (random.Next(4) == 0 ? -1 : 1),
        });

        Assert.NotEmpty(AssertMatchesScalar([.. elements], Times(random, 50, days: Math.Pow(10, seed % 5))));
    }

    [Fact]
    public void The_whole_catalogue_matches_the_scalar_path() =>
        AssertMatchesScalar(Shared("data/elements/active.tle"), Times(new Random(1), 19, days: 10));

    [Fact]
    public void The_verification_cases_match_the_scalar_path()
    {
        var offsetsS = Enumerable.Range(0, 600).Select(step => step * 300.0).ToArray();

        var faults = Shared("data/sgp4-verification/SGP4-VER.TLE").SelectMany(each => AssertMatchesScalar([each], offsetsS, each.Epoch));

        Assert.Equal(4, faults.Select(fault => fault.Fault.Kind).Distinct().Count());
    }

    [Fact]
    public void A_healthy_low_orbit_never_needs_the_scalar_path()
    {
        var random = new Random(2);
        var states = new StateVector[100];

        new Sgp4(random.LowOrbit()).EvaluateInLanes(Sgp4Batch.WidestAccelerated, 0, Times(random, states.Length, days: 30), states);

        Assert.DoesNotContain(states, state => state.IsMissing);
    }

    [Fact]
    public void No_times_or_no_satellites_give_nothing()
    {
        Assert.Empty(new Sgp4Batch([new Random(0).LowOrbit()]).Propagate(Draw.Start, [], []));
        Assert.Empty(new Sgp4Batch([]).Propagate(Draw.Start, [0, 60], []));
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        var batch = new Sgp4Batch([new Random(0).LowOrbit()]);

        Assert.Throws<ArgumentException>("states", () => batch.Propagate(Draw.Start, [0, 60], new StateVector[3]));
        Assert.Throws<ArgumentOutOfRangeException>("offsetsS", () => batch.Propagate(Draw.Start, [double.NaN], new StateVector[1]));
    }

    private static double[] Times(Random random, int count, double days) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Between(-days, days) * 86_400)];

    private static IReadOnlyList<ElementSet> Shared(string path) =>
        ElementFile.Read(File.ReadAllBytes(Repository.SharedFile(path))).Elements;

    private List<BatchFault> AssertMatchesScalar(IReadOnlyList<ElementSet> elements, double[] offsetsS, DateTimeOffset? from = null)
    {
        var start = from ?? Draw.Start;
        var (first, states) = (new StateVector[elements.Count * offsetsS.Length], new StateVector[elements.Count * offsetsS.Length]);
        new Sgp4Batch(elements, LaneWidth.Scalar).Propagate(start, offsetsS, first);
        List<BatchFault> faults = [];
        var (worstKm, worstKmS) = (0.0, 0.0);
        foreach (var (satellite, each) in elements.Index())
        {
            var propagator = new Sgp4(each);
            foreach (var (time, offsetS) in offsetsS.Index())
            {
                var expected = propagator.Evaluate((start - each.Epoch).TotalMinutes + offsetS / 60, out var fault);
                var state = first[satellite * offsetsS.Length + time];
                if (fault is null)
                {
                    worstKm = Math.Max(worstKm, (state.PositionTemeKm - expected.PositionTemeKm).Length);
                    worstKmS = Math.Max(worstKmS, (state.VelocityTemeKmS - expected.VelocityTemeKmS).Length);
                }
                else
                {
                    faults.Add(new BatchFault(satellite, time, fault.Value));
                    Assert.Equal(StateVector.Missing, state);
                }
            }
        }

        output.WriteLine($"{first.Length} states, {faults.Count} faults; the worst is {worstKm * 1e6:G2} mm off.");
        Assert.True(worstKm <= ToleranceKm && worstKmS <= ToleranceKmS, $"Off by {worstKm} km and {worstKmS} km/s.");
        foreach (var width in Enum.GetValues<LaneWidth>())
        {
            Array.Clear(states);
            Assert.Equal(faults, new Sgp4Batch(elements, width).Propagate(start, offsetsS, states));
            Assert.True(MemoryMarshal.AsBytes(states.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(first.AsSpan())), $"{width} differs.");
        }

        return faults;
    }
}
