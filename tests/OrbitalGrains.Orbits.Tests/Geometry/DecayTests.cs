using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Orbits.Propagation;

namespace OrbitalGrains.Orbits.Tests.Geometry;

public sealed class DecayTests
{
    private static readonly ElementSet Sinking =
        new DesignOrbit(250, 51.6, Eccentricity: 0.001).ToElements(Draw.Start) with { BStar = 1e-3 };

    [Fact]
    public void A_satellite_is_usable_until_the_second_at_which_it_sinks()
    {
        var propagator = new Sgp4(Sinking);
        var sinksS = Enumerable.Range(0, 3_000_000).First(second => propagator.Propagate(second / 60.0).PositionTemeKm.Length < 6458.137);

        Assert.Null(Decay.Find(Sinking, new Horizon(Draw.Start, sinksS - 2)));
        var report = Decay.Find(Sinking, new Horizon(Draw.Start, sinksS + 1))!;
        Assert.Equal(Draw.Start.AddSeconds(sinksS), report.Time, TimeSpan.FromSeconds(2));
        Assert.StartsWith($"decays on {report.Time:yyyy-MM-dd}", report.Reason);
    }

    [Fact]
    public void A_satellite_stays_decayed_when_SGP4_gives_positions_again()
    {
        var circle = Sinking with { Eccentricity = 0 };
        var later = new Horizon(Draw.Start.AddDays(60), 3600);

        Assert.InRange(new Sgp4(circle).Propagate(60 * 1440).PositionTemeKm.Length, 7000, double.MaxValue);
        Assert.StartsWith("decayed on 2026-0", Decay.Find(circle, later)?.Reason);
    }

    [Fact]
    public void A_horizon_before_the_epoch_is_usable_until_the_drag_terms_diverge()
    {
        Assert.Null(Decay.Find(Sinking, new Horizon(Draw.Start.AddDays(-1), 3600)));
        Assert.Contains("decayed", Decay.Find(Sinking, new Horizon(Draw.Start.AddYears(-3), 3600))?.Reason);
    }

    [Fact]
    public void A_perigee_in_the_atmosphere_counts_only_once_it_is_reached()
    {
        var falling = new DesignOrbit(1000, 30, Eccentricity: 0.13, MeanAnomalyDeg: 180).ToElements(Draw.Start);

        Assert.Null(Decay.Find(falling, new Horizon(Draw.Start, 1800)));
        Assert.StartsWith("decays on 2026-07-24", Decay.Find(falling, new Horizon(Draw.Start, 7200))?.Reason);
    }

    [Theory]
    [InlineData(550, -60)]
    [InlineData(550, 7000)]
    [InlineData(35_786, 40)]
    public void An_orbit_with_no_drag_lasts(double altitudeKm, int years) =>
        Assert.Null(Decay.Find(new DesignOrbit(altitudeKm, 5).ToElements(Draw.Start), new Horizon(Draw.Start.AddYears(years), 3600)));

    [Theory]
    [InlineData(0, 0)]
    [InlineData(-1, 0)]
    [InlineData(double.NaN, 0)]
    [InlineData(double.PositiveInfinity, 0)]
    [InlineData(15, 1)]
    [InlineData(2, 1.5)]
    [InlineData(2, double.NaN)]
    public void Nonsense_is_reported_and_not_thrown(double revPerDay, double eccentricity)
    {
        var elements = Sinking with { MeanMotionRevPerDay = revPerDay, Eccentricity = eccentricity };

        Assert.Contains("decay", Decay.Find(elements, new Horizon(Draw.Start, 3600))?.Reason);
    }

    [Fact]
    public void Whatever_passes_stays_high_and_within_its_envelope()
    {
        var (random, usable) = (new Random(1), 0);
        for (var round = 0; round < 1500; round++)
        {
            var axisKm = 6378 + Math.Pow(10, random.Between(2, 5.5));
            var perigeeKm = Math.Min(axisKm, 6378 + Math.Pow(10, random.Between(1.8, 5)));
            var elements = random.LowOrbit() with
            {
                MeanMotionRevPerDay = ElementSet.RevPerDayAt(axisKm - 6378),
                Eccentricity = 1 - perigeeKm / axisKm,
                BStar = random.Between(-0.3, 1) * Math.Pow(10, random.Between(-6, 0)),
            };
            var horizon = new Horizon(Draw.Start.AddDays(random.Between(-0.3, 1) * Math.Pow(10, random.Between(0, 3))), 20_000);
            if (Decay.Find(elements, horizon) is null)
            {
                usable++;
                AssertWithinEnvelope(new Trajectory(elements, horizon));
            }
        }

        Assert.InRange(usable, 750, 1400);
    }

    [Fact]
    public void Of_the_active_catalogue_only_the_one_that_has_sunk_is_flagged()
    {
        var active = ElementFile.Read(File.ReadAllBytes(Repository.SharedFile("data/elements/active.tle"))).Elements;
        var horizon = new Horizon(Draw.Start, 43_200);

        Assert.Equal(16_126, active.Count);
        Assert.Equal(55049, Assert.Single(active, elements => Decay.Find(elements, horizon) is not null).CatalogNumber);
    }

    private static void AssertWithinEnvelope(Trajectory trajectory)
    {
        const double StepS = 5;
        var orbit = trajectory.Envelope;
        for (var offsetS = StepS; offsetS < trajectory.Horizon.DurationS - StepS; offsetS += 211)
        {
            var here = trajectory.ExactPositionTemeKm(offsetS);
            var (before, after) = (trajectory.ExactPositionTemeKm(offsetS - StepS), trajectory.ExactPositionTemeKm(offsetS + StepS));
            Assert.InRange(here.Length, Math.Max(orbit.RadiusKm.Min, 6458.137), orbit.RadiusKm.Max);
            Assert.InRange((after - before).Length / (2 * StepS), 0, orbit.MaxSpeedKmS);
            Assert.InRange(Math.Abs(after.Length - before.Length) / (2 * StepS), 0, orbit.MaxRadialSpeedKmS);
            Assert.InRange((after + before - here * 2).Length / (StepS * StepS), 0, orbit.MaxAccelerationKmS2);
            Assert.InRange(Math.Abs(after.Length + before.Length - 2 * here.Length) / (StepS * StepS), 0, orbit.MaxRadialAccelerationKmS2);
            Assert.InRange((trajectory.PositionTemeKm(offsetS) - here).Length, 0, 0.005);
        }
    }
}
