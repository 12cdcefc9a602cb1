using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Orbits.Tests.Geometry;

public sealed class TrajectoryTests
{
    private static readonly Horizon HalfDay = new(Draw.Start, 43_200);

    [Theory]
    [MemberData(nameof(Draw.Seeds), MemberType = typeof(Draw))]
    public void Interpolation_is_within_metres_and_the_speed_bound_holds(int seed)
    {
        var trajectory = new Trajectory(new Random(seed).OrbitOfKind(seed), HalfDay);
        for (var offsetS = -100.0; offsetS < HalfDay.DurationS + 100; offsetS += 23)
        {
            var exact = trajectory.ExactPositionTemeKm(offsetS);
            Assert.InRange((trajectory.PositionTemeKm(offsetS) - exact).Length, 0, 0.003);
            Assert.InRange((trajectory.ExactPositionTemeKm(offsetS + 1) - exact).Length, 0, trajectory.MaxSpeedKmS);
        }
    }

    [Theory]
    [MemberData(nameof(Draw.Seeds), MemberType = typeof(Draw))]
    public void Eclipses_agree_with_a_dense_scan_and_windows_tile_the_horizon(int seed)
    {
        var trajectory = new Trajectory(new Random(seed).OrbitOfKind(seed), HalfDay);

        Draw.AssertAgreesWithScan(trajectory.Eclipses, HalfDay.DurationS, offsetS => InShadow(trajectory, offsetS));

        var windows = trajectory.Windows;
        Assert.Equal([0, .. windows.Select(window => window.EndS)], [.. windows.Select(window => window.StartS), HalfDay.DurationS]);
        Assert.Equal(
            trajectory.Eclipses, windows.Where(window => window.IsEclipse).Select(window => new Interval(window.StartS, window.EndS)));
        Assert.All(windows, window => Assert.Equal(window.IsEclipse, trajectory.InEclipse(window.StartS)));
    }

    [Theory]
    [MemberData(nameof(Draw.Seeds), MemberType = typeof(Draw))]
    public void Passes_agree_with_a_dense_scan(int seed)
    {
        var random = new Random(seed);
        var trajectory = new Trajectory(random.OrbitOfKind(seed), HalfDay);
        foreach (var maskDeg in new[] { -10, 5, 70 })
        {
            // Near the track, so that even a high mask gives a pass.
            var under = trajectory.SubPointAt(random.Between(0, HalfDay.DurationS));
            var site = new Site(under.LatDeg, under.LonDeg + random.Between(-0.5, 0.5), random.Between(0, 3000), maskDeg);

            var passes = trajectory.PassesOver(site);

            Assert.NotEmpty(passes);
            Draw.AssertAgreesWithScan(
                [.. passes.Select(pass => new Interval(pass.StartS, pass.EndS))],
                HalfDay.DurationS,
                offsetS => trajectory.ElevationDeg(site, offsetS) >= maskDeg);
            Assert.All(passes, pass => Assert.InRange(pass.MaxElevationDeg - ScannedPeakDeg(trajectory, site, pass), -0.001, 0.2));
        }
    }

    [Fact]
    public void A_pass_that_barely_reaches_the_mask_is_found()
    {
        var trajectory = new Trajectory(new DesignOrbit(550, 97.6).ToElements(Draw.Start), HalfDay);
        var site = new Site(78.2, 15.4, 0, 5);
        Assert.NotEmpty(trajectory.PassesOver(site));
        foreach (var pass in trajectory.PassesOver(site))
        {
            var grazing = trajectory.PassesOver(site with { MinElevationDeg = pass.MaxElevationDeg - 1e-4 });

            Assert.InRange(Assert.Single(grazing, each => each.StartS > pass.StartS && each.EndS < pass.EndS).DurationS, 0.01, 5);
        }
    }

    [Fact]
    public void Eclipses_shrink_to_seconds_before_they_vanish()
    {
        var orbit = new Horizon(Draw.Start, 6000);
        Trajectory Tilted(double inclinationDeg) => new(new DesignOrbit(800, inclinationDeg, RaanDeg: 213).ToElements(Draw.Start), orbit);
        var (shaded, lit) = (20.0, 70.0);
        for (var round = 0; round < 24; round++)
        {
            var middle = (shaded + lit) / 2;
            (shaded, lit) = Tilted(middle).Eclipses.Count > 0 ? (middle, lit) : (shaded, middle);
        }

        Assert.InRange(Assert.Single(Tilted(shaded).Eclipses).DurationS, 0, 2);
    }

    [Fact]
    public void A_geostationary_satellite_never_sets()
    {
        var trajectory = new Trajectory(new DesignOrbit(35_786, 0).ToElements(Draw.Start), HalfDay);
        var under = trajectory.SubPointAt(0);

        var pass = Assert.Single(trajectory.PassesOver(new Site(40, under.LonDeg, 0, 5)));

        Assert.Equal((0, HalfDay.DurationS), (pass.StartS, pass.EndS));
        Assert.Empty(trajectory.PassesOver(new Site(40, under.LonDeg + 180, 0, 5)));
    }

    [Fact]
    public void A_satellite_stands_straight_above_its_sub_point()
    {
        var trajectory = new Trajectory(new DesignOrbit(550, 53).ToElements(Draw.Start), HalfDay);

        var under = trajectory.SubPointAt(1000);

        Assert.Equal(90, trajectory.ElevationDeg(new Site(under.LatDeg, under.LonDeg, 0, 0), 1000), 0.001);
        Assert.InRange(under.AltitudeKm, 540, 575);
    }

    [Fact]
    public void The_Sun_and_sidereal_time_match_ERFA()
    {
        var miss = HalfDay.SunDirectionTeme(20_000) - new Vec3(-0.520557, 0.783383, 0.339605);

        Assert.InRange(double.RadiansToDegrees(miss.Length), 0, 0.005);
        Assert.Equal(0.44147082142, HalfDay.GmstRad(20_000) % Math.Tau, 1e-9);
    }

    private static bool InShadow(Trajectory trajectory, double offsetS)
    {
        var (position, sun) = (trajectory.PositionTemeKm(offsetS), trajectory.Horizon.SunDirectionTeme(offsetS));
        return position.Dot(sun) < 0 && (position - sun * position.Dot(sun)).Length < 6378.137;
    }

    private static double ScannedPeakDeg(Trajectory trajectory, Site site, Pass pass) =>
        Enumerable.Range(0, 5001).Max(step => trajectory.ElevationDeg(site, pass.StartS + pass.DurationS * step / 5000));
}
