namespace OrbitalGrains.Planning.Scheduling;

/// <summary>Tells a run of the list scheduler when to stop comparing places, and give each step its likeliest one.</summary>
/// <param name="workEndsAt">The reading of the meter at which the run's budget is spent.</param>
internal sealed class Pace(WorkMeter meter, long workEndsAt)
{
    // A run may spend the first at once, and the second as it goes. Together they stay under the default limit planning_work.
    private const long HeadStartWork = 100_000_000;
    private const long SpreadWork = 800_000_000;

    private readonly long _begunAt = meter.Spent;
    private bool _hasFallenBehind;

    /// <summary>Even a run with no budget hurries once it is on course for the limit, since a rougher plan beats a refusal.</summary>
    public bool IsHurried(double shareDone)
    {
        _hasFallenBehind |= meter.Spent - _begunAt > HeadStartWork + (shareDone * SpreadWork);
        return _hasFallenBehind || meter.Spent > workEndsAt;
    }
}
