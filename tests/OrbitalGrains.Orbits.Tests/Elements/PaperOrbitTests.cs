using OrbitalGrains.Orbits.Elements;

namespace OrbitalGrains.Orbits.Tests.Elements;

public sealed class PaperOrbitTests
{
    private static readonly DateTimeOffset Epoch = Samples.Expected.Epoch;

    [Fact]
    public void The_geostationary_altitude_gives_a_sidereal_day()
    {
        var elements = new DesignOrbit(35_786, 0, RaanDeg: -90).ToElements(Epoch);

        Assert.Equal(86_164, elements.PeriodS, 0.5);
        Assert.Equal(35_786, elements.AltitudeKm, 1e-6);
        Assert.Equal((Epoch, 270, 0), (elements.Epoch, elements.RaanDeg, elements.BStar));
    }

    [Theory]
    [InlineData("D:23222:56:24/3/1", 240)]
    [InlineData(" star : 23222 : 56 : 24 / 3 / 1 ", 120)]
    public void A_Walker_pattern_spreads_planes_and_slots(string text, double lastRaanDeg)
    {
        var satellites = WalkerPattern.Parse(text).Satellites().ToDictionary();

        Assert.Equal(24, satellites.Count);
        Assert.Equal(new DesignOrbit(23_222, 56), satellites["walker-0-0"]);
        Assert.Equal(new DesignOrbit(23_222, 56, lastRaanDeg, MeanAnomalyDeg: 7 * 45 + 2 * 15), satellites["walker-2-7"]);
    }

    [Theory]
    [InlineData("53:1584/22/17", "D:550:53:1584/22/17")]
    [InlineData("X:550:53:24/3/1", "Delta")]
    [InlineData("D:NaN:53:24/3/1", "altitude")]
    [InlineData("D:550:190:24/3/1", "inclination")]
    [InlineData("D:550:53:25/3/1", "multiple of 3")]
    [InlineData("D:550:53:24/0/0", "planes")]
    [InlineData("D:550:53:24/3/3", "from 0 to 2")]
    public void A_wrong_Walker_pattern_says_what_would_be_right(string text, string mention) =>
        Assert.Contains(mention, Assert.Throws<FormatException>(() => WalkerPattern.Parse(text)).Message);

    [Fact]
    public void Only_the_two_stations_have_nominal_orbits()
    {
        Assert.Equal(92.9, NominalOrbits.Find(25544, Epoch)!.PeriodS / 60, 0.2);
        Assert.Equal(48274, NominalOrbits.Find(48274, Epoch)!.CatalogNumber);
        Assert.Null(NominalOrbits.Find(20580, Epoch));
    }
}
