namespace OrbitalGrains.Planning.Fleets;

/// <summary>
/// What every plan keeps to. Both sit five points inside the failover thresholds, so a run with no fault never fails over.
/// </summary>
internal static class Limits
{
    public const double MinSoc = 0.20;
    public const double MaxTemperatureC = 70;
}
