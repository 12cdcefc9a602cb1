namespace OrbitalGrains.Planning;

/// <summary>Counts the planner's work. Search is bounded by this and never by a clock, so that plans repeat on any machine.</summary>
/// <param name="mostMillions">The ceiling, or null for none.</param>
internal sealed class WorkMeter(int? mostMillions, CancellationToken cancellation)
{
    // Rough relative costs.
    public const int Neighbour = 1;
    public const int Fit = 4;
    public const int Hop = 10;

    private readonly long _most = mostMillions * 1_000_000L ?? long.MaxValue;

    public long Spent { get; private set; }

    /// <exception cref="PlanningException">The ceiling is reached.</exception>
    public void Spend(int units)
    {
        cancellation.ThrowIfCancellationRequested();
        Spent += units;
        if (Spent > _most)
        {
            throw PlanningException.AtLimit("planning_work", $"{mostMillions} million units of work");
        }
    }
}
