using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Orbits.Tests.Geometry;

/// <summary>Slips of a caller that would otherwise give plausible nonsense.</summary>
public sealed class MisuseTests
{
    private static readonly DateTimeOffset Start = new(2026, 3, 20, 0, 0, 0, TimeSpan.Zero);
    private static readonly ElementSet Elements = new DesignOrbit(550, 53).ToElements(Start);

    [Theory]
    [InlineData(-121.4, 39.8, 5)]
    [InlineData(39.8, double.NaN, 5)]
    [InlineData(39.8, -121.4, 120)]
    public void A_site_that_is_nowhere_is_refused(double latDeg, double lonDeg, double maskDeg) =>
        Assert.Throws<ArgumentOutOfRangeException>("site", () => From(Start).PassesOver(new Site(latDeg, lonDeg, 0, maskDeg)));

    [Fact]
    public void A_link_needs_equal_horizons()
    {
        Assert.Equal(0, new Link(From(Start), From(Start)).At(10).DistanceKm);
        Assert.Throws<ArgumentException>("b", () => new Link(From(Start), From(Start.AddHours(1))));
    }

    private static Trajectory From(DateTimeOffset start) => new(Elements, new Horizon(start, 3600));
}
