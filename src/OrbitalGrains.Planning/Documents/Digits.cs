namespace OrbitalGrains.Planning.Documents;

/// <summary>Documents hold times to a microsecond and sizes to a byte, and their parts add up as they are written.</summary>
internal static class Digits
{
    public static double Round(double value) => Math.Round(value, 6);

    /// <summary>The duration between two rounded ends, so that what begins as another ends still does.</summary>
    public static double Between(double startS, double endS) => Round(Round(endS) - Round(startS));

    public static double Total<T>(this IEnumerable<T> items, Func<T, double> amountOf) => Round(items.Sum(amountOf));
}
