namespace OrbitalGrains.Planning;

/// <summary>Counts the planner's work. Search is bounded by this and never by a clock, so that plans repeat on any machine.</summary>
internal sealed class WorkMeter(CancellationToken cancellation)
{
    // Rough relative costs.
    public const int Neighbour = 1;
    public const int Fit = 4;
    public const int Hop = 10;

    public long Spent { get; private set; }

    public void Spend(int units)
    {
        cancellation.ThrowIfCancellationRequested();
        Spent += units;
    }
}
