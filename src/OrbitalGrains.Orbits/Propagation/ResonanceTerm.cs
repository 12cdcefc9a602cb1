namespace OrbitalGrains.Orbits.Propagation;

/// <summary>One tesseral harmonic's share in the rate of the mean motion: amplitude · sin(p · perigee + q · longitude - phase).</summary>
internal readonly record struct ResonanceTerm(double Amplitude, int PerigeeMultiple, int LongitudeMultiple, double Phase)
{
    private const double Strength22 = 1.7891679e-6;

    public static ResonanceTerm[] Synchronous(in MeanElements epoch)
    {
        var (sin, cos) = PortableMath.SinCos(epoch.Inclination);
        var e2 = epoch.Eccentricity * epoch.Eccentricity;
        var (degree2, degree3, _, _) = ScalesByDegree(epoch);
        var (f220, g200) = (0.75 * (1 + cos) * (1 + cos), 1 + e2 * (-2.5 + 0.8125 * e2));
        var (f311, g310) = (0.9375 * sin * sin * (1 + 3 * cos) - 0.75 * (1 + cos), 1 + 2 * e2);
        var (f330, g300) = (1.875 * PortableMath.Cube(1 + cos), 1 + e2 * (-6 + 6.60937 * e2));
        return
        [
            new(degree3 * 2.1460748e-6 * f311 * g310, 0, 1, 0.13130908),
            new(2 * degree2 * Strength22 * f220 * g200, 0, 2, 2 * 2.8843198),
            new(3 * degree3 * 2.2123015e-7 * f330 * g300, 0, 3, 3 * 0.37448087),
        ];
    }

    public static ResonanceTerm[] HalfDay(in MeanElements epoch)
    {
        var e = epoch.Eccentricity;
        double Cubic(double c0, double c1, double c2, double c3) => c0 + e * (c1 + e * (c2 + e * c3));

        // The eccentricity functions are fitted in pieces.
        var low = e <= 0.65;
        var g201 = -0.306 - (e - 0.64) * 0.440;
        var g211 = low ? Cubic(3.616, -13.2470, 16.2900, 0) : Cubic(-72.099, 331.819, -508.738, 266.724);
        var g310 = low ? Cubic(-19.302, 117.3900, -228.4190, 156.5910) : Cubic(-346.844, 1582.851, -2415.925, 1246.113);
        var g322 = low ? Cubic(-18.9068, 109.7927, -214.6334, 146.5816) : Cubic(-342.585, 1554.908, -2366.899, 1215.972);
        var g410 = low ? Cubic(-41.122, 242.6940, -471.0940, 313.9530) : Cubic(-1052.797, 4758.686, -7193.992, 3651.957);
        var g422 = low ? Cubic(-146.407, 841.8800, -1629.014, 1083.4350) : Cubic(-3581.690, 16178.110, -24462.770, 12422.520);
        var g520 = low ? Cubic(-532.114, 3017.977, -5740.032, 3708.2760)
            : e <= 0.715 ? Cubic(1464.74, -4664.75, 3763.64, 0) : Cubic(-5149.66, 29936.92, -54087.36, 31324.56);
        var g521 = e < 0.7 ? Cubic(-822.71072, 4568.6173, -8491.4146, 5337.524) : Cubic(-51752.104, 218913.95, -309468.16, 146349.42);
        var g532 = e < 0.7 ? Cubic(-853.66600, 4690.2500, -8624.7700, 5341.4) : Cubic(-40023.880, 170470.89, -242699.48, 115605.82);
        var g533 = e < 0.7 ? Cubic(-919.22770, 4988.6100, -9064.7700, 5542.21) : Cubic(-37995.780, 161616.52, -229838.20, 109377.94);

        var (sin, cos) = PortableMath.SinCos(epoch.Inclination);
        var (sin2, cos2) = (sin * sin, cos * cos);
        var f220 = 0.75 * (1 + 2 * cos + cos2);
        var f221 = 1.5 * sin2;
        var f321 = 1.875 * sin * (1 - 2 * cos - 3 * cos2);
        var f322 = -1.875 * sin * (1 + 2 * cos - 3 * cos2);
        var f441 = 35 * sin2 * f220;
        var f442 = 39.375 * sin2 * sin2;
        var f522 = 9.84375 * sin * (sin2 * (1 - 2 * cos - 5 * cos2) + 0.33333333 * (-2 + 4 * cos + 6 * cos2));
        var f523 = sin * (4.92187512 * sin2 * (-2 - 4 * cos + 10 * cos2) + 6.56250012 * (1 + 2 * cos - 3 * cos2));
        var f542 = 29.53125 * sin * (2 - 8 * cos + cos2 * (-12 + 8 * cos + 10 * cos2));
        var f543 = 29.53125 * sin * (-2 - 8 * cos + cos2 * (12 + 8 * cos - 10 * cos2));

        var (degree2, degree3, degree4, degree5) = ScalesByDegree(epoch);
        var (size22, phase22) = (degree2 * Strength22, 5.7686396);
        var (size32, phase32) = (degree3 * 3.7393792e-7, 0.95240898);
        var (size44, phase44) = (2 * degree4 * 7.3636953e-9, 1.8014998);
        var (size52, phase52) = (degree5 * 1.1428639e-7, 1.0508330);
        var (size54, phase54) = (2 * degree5 * 2.1765803e-9, 4.4108898);
        return
        [
            new(size22 * f220 * g201, 2, 1, phase22),
            new(size22 * f221 * g211, 0, 1, phase22),
            new(size32 * f321 * g310, 1, 1, phase32),
            new(size32 * f322 * g322, -1, 1, phase32),
            new(size44 * f441 * g410, 2, 2, phase44),
            new(size44 * f442 * g422, 0, 2, phase44),
            new(size52 * f522 * g520, 1, 1, phase52),
            new(size52 * f523 * g532, -1, 1, phase52),
            new(size54 * f542 * g521, 1, 2, phase54),
            new(size54 * f543 * g533, -1, 2, phase54),
        ];
    }

    // A harmonic of degree l falls off as the semi-major axis to the power l.
    private static (double, double, double, double) ScalesByDegree(in MeanElements epoch)
    {
        var axis = Wgs72.SemiMajorAxis(epoch.Motion);
        var degree2 = 3 * epoch.Motion * epoch.Motion / (axis * axis);
        return (degree2, degree2 / axis, degree2 / (axis * axis), degree2 / (axis * axis * axis));
    }
}
