using System.Runtime.CompilerServices;

namespace OrbitalGrains.Orbits.Propagation.Lanes;

/// <summary>An angle in each lane. The runtime's own vector sine will not do: its last bits depend on the processor.</summary>
internal struct Angle<T>
    where T : unmanaged, ILanes<T>
{
    public T Rad, Sin, Cos;

    /// <summary>Sets the sine and the cosine, to 2e-13 and the rounding of the angle itself.</summary>
    [MethodImpl(Stage.Compilation)]
    public void Resolve()
    {
        // Taylor's series for half of the angle, which is within a quarter turn of zero and so needs no choice of quadrant.
        var turns = Rad * (1 / Math.Tau);
        var x = (turns - T.Round(turns)) * Math.PI;
        var x2 = x * x;
        var x4 = x2 * x2;
        var sin = x * (1 + x4 * (1.0 / 120 + x4 * (1.0 / 362_880 + x4 * (1.0 / 6_227_020_800 + x4 * (1.0 / 355_687_428_096_000))))
            - x2 * (1.0 / 6 + x4 * (1.0 / 5040 + x4 * (1.0 / 39_916_800 + x4 * (1.0 / 1_307_674_368_000)))));
        var cos = 1 + x4 * (1.0 / 24 + x4 * (1.0 / 40_320 + x4 * (1.0 / 479_001_600 + x4 * (1.0 / 20_922_789_888_000))))
            - x2 * (0.5 + x4 * (1.0 / 720 + x4 * (1.0 / 3_628_800 + x4 * (1.0 / 87_178_291_200 + x4 * (1.0 / 6_402_373_705_728_000)))));
        var twiceSin = sin + sin;
        Sin = twiceSin * cos;
        Cos = 1 - twiceSin * sin;
    }

    /// <summary>Turns the sine and the cosine alone, by a few thousandths of a radian at most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Nudge(T rad)
    {
        var square = rad * rad;
        var sin = rad - rad * square * (1.0 / 6);
        var cos = 1 - 0.5 * square;
        (Sin, Cos) = (Sin * cos + Cos * sin, Cos * cos - Sin * sin);
    }
}
