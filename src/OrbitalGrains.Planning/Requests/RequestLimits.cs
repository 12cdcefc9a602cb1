namespace OrbitalGrains.Planning.Requests;

/// <summary>The most that one request may ask for. Several bound a product, which its factors' limits leave far too large.</summary>
internal sealed record RequestLimits
{
    public static RequestLimits Default { get; } = new();

    /// <summary>Levels of objects and lists in JSON.</summary>
    public int Nesting { get; init; } = 64;

    /// <summary>Names, values and brackets in JSON. Each takes far more memory than its two bytes.</summary>
    public int JsonTokens { get; init; } = 4_000_000;

    public int Steps { get; init; } = JobReader.MaxSteps;

    /// <summary>Entries of <c>depends_on</c>, over all steps.</summary>
    public int Dependencies { get; init; } = 200_000;

    /// <summary>Over all steps. Each is an event of the plan.</summary>
    public int Checkpoints { get; init; } = 100_000;

    public int Satellites { get; init; } = FleetReader.MaxSatellites;

    public int HorizonHours { get; init; } = 168;

    public int TrackPoints { get; init; } = 500_000;

    /// <summary>Satellites times hours times the stations, or the targets, that are searched for passes.</summary>
    public int SatelliteSiteHours { get; init; } = 3_000_000;

    /// <summary>The pairs of satellites whose link a first plan may examine. Each is kept until the plan is made.</summary>
    public int Links { get; init; } = 2_000_000;

    /// <summary>For a first plan, in millions of the units that the planner counts.</summary>
    public int PlanningWork { get; init; } = 1000;
}
