namespace OrbitalGrains.Orbits.Elements;

internal static class Epochs
{
    /// <summary>Of one satellite's element sets, the best for a time. Of two epochs that are equally near, the later.</summary>
    public static ElementSet? NearestTo(this IEnumerable<ElementSet> sets, DateTimeOffset time) =>
        sets.MinBy(set => ((set.Epoch - time).Duration(), time - set.Epoch));
}
