using OrbitalGrains.Orbits.Tests.Geometry;

namespace OrbitalGrains.Orbits.Tests;

public sealed class PortableMathTests
{
    [Fact]
    public void Every_function_is_within_a_few_last_places_of_the_C_library()
    {
        var random = new Random(0);
        for (var round = 0; round < 50_000; round++)
        {
            var (x, y) = (Signed(), Signed());
            var (sine, large) = (random.Between(-1, 1), Math.Pow(10, random.Between(-300, 300)));
            Assert.Equal(Math.Sin(x), PortableMath.Sin(x), 4e-16);
            Assert.Equal(Math.Cos(x), PortableMath.Cos(x), 4e-16);
            Assert.Equal(1, PortableMath.Atan2(y, x) / Math.Atan2(y, x), 1e-15);
            Assert.Equal(1, PortableMath.Asin(sine) / Math.Asin(sine), 1e-15);
            Assert.Equal(1, PortableMath.Cbrt(large) / Math.Cbrt(large), 1e-15);
        }

        double Signed() => random.Between(-1, 1) * Math.Pow(10, random.Between(-3, 6));
    }

    [Fact]
    public void The_ends_of_each_range_are_right()
    {
        Assert.Equal((0, 1), PortableMath.SinCos(0));
        Assert.InRange(PortableMath.Sin(1e300), -1, 1);
        Assert.Equal([0, Math.PI, -Math.PI / 2], [PortableMath.Atan2(0, 0), PortableMath.Atan2(0, -1), PortableMath.Asin(-1)]);
        Assert.Equal([0, double.PositiveInfinity], [PortableMath.Cbrt(0), PortableMath.Cbrt(double.PositiveInfinity)]);
        Assert.All(
            [PortableMath.Cos(double.PositiveInfinity), PortableMath.Atan2(double.NaN, 0), PortableMath.Atan2(1, double.NaN)],
            value => Assert.True(double.IsNaN(value)));
    }
}
