namespace OrbitalGrains.Orbits;

/// <summary>
/// <see cref="Math"/> leaves these functions to the C library, whose last bits differ between processors with and without fused
/// multiply-add. Here they are built from operations that IEEE 754 defines exactly, and are good to a few units in the last place.
/// </summary>
internal static class PortableMath
{
    // A quarter turn in two parts. The first has 33 bits, so its multiples are exact up to the largest angle.
    private const double QuarterHead = 1.5707963267341256;
    private const double QuarterTail = 6.077100506506192e-11;
    private const double LargestAngleRad = 1e6;

    public static double Sin(double rad) => SinCos(rad).Sin;

    public static double Cos(double rad) => SinCos(rad).Cos;

    public static (double Sin, double Cos) SinCos(double rad)
    {
        rad = Math.Abs(rad) > LargestAngleRad ? rad % Math.Tau : rad;
        var quarters = Math.Round(rad * (2 / Math.PI));
        var x = rad - quarters * QuarterHead - quarters * QuarterTail;
        var x2 = x * x;
        var x4 = x2 * x2;
        var sin = x - x * x2 * (1.0 / 6 + x4 * (1.0 / 5040 + x4 * (1.0 / 39_916_800 + x4 * (1.0 / 1_307_674_368_000)))
            - x2 * (1.0 / 120 + x4 * (1.0 / 362_880 + x4 * (1.0 / 6_227_020_800))));
        var cos = 1 - x2 * (0.5 + x4 * (1.0 / 720 + x4 * (1.0 / 3_628_800 + x4 * (1.0 / 87_178_291_200)))
            - x2 * (1.0 / 24 + x4 * (1.0 / 40_320 + x4 * (1.0 / 479_001_600 + x4 * (1.0 / 20_922_789_888_000)))));
        return ((int)quarters & 3) switch
        {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        };
    }

    public static double Atan2(double y, double x)
    {
        var (rise, run) = (Math.Abs(y), Math.Abs(x));
        var rad = rise > run ? Math.PI / 2 - Atan(run / rise) : Atan(run == 0 ? rise : rise / run);
        return Math.CopySign(x < 0 ? Math.PI - rad : rad, y);
    }

    public static double Asin(double sine) => Atan2(sine, Math.Sqrt((1 - sine) * (1 + sine)));

    /// <summary>NaN for a negative number, and rough for a subnormal one.</summary>
    public static double Cbrt(double x)
    {
        if (!(x > 0 && double.IsFinite(x)))
        {
            return Math.Sqrt(x);
        }

        // A third of the bits is a third of the exponent, and within 6%. Each of Newton's steps doubles the digits.
        var root = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(x) / 3 + BitConverter.DoubleToInt64Bits(1) / 3 * 2);
        for (var step = 0; step < 4; step++)
        {
            root += (x / (root * root) - root) * (1.0 / 3);
        }

        return root;
    }

    public static double Square(double x) => x * x;

    public static double Cube(double x) => x * x * x;

    // For a slope up to 1. Halving the angle twice makes Taylor's series short.
    private static double Atan(double slope)
    {
        slope /= 1 + Math.Sqrt(1 + slope * slope);
        slope /= 1 + Math.Sqrt(1 + slope * slope);
        var sum = 0.0;
        for (var power = 23; power >= 3; power -= 2)
        {
            sum = (1.0 / power - sum) * (slope * slope);
        }

        return 4 * (slope - slope * sum);
    }
}
