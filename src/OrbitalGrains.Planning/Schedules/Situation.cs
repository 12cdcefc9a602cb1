using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Planning.Schedules;

/// <summary>Where planning starts from. A first plan is the empty situation; a failover is a fuller one.</summary>
internal sealed record Situation
{
    public static Situation Empty { get; } = new();

    public double NowS { get; init; }

    /// <summary>
    /// A first plan uses only satellites that keep within the limits from start to end. In a run under way, a satellite takes new
    /// work from the moment after which it keeps within them, and it sends out what it holds whatever its battery and heat.
    /// </summary>
    public bool IsUnderWay { get; init; }

    /// <summary>By satellite, as of now. One that is not listed has idled since the start.</summary>
    public IReadOnlyDictionary<int, SatelliteStatus> Satellites { get; init; } = new Dictionary<int, SatelliteStatus>();

    /// <summary>The steps that are not to be placed: those that are done, running or given up.</summary>
    public IReadOnlySet<int> Settled { get; init; } = new HashSet<int>();

    /// <summary>Steps that go on where they are. What is left of them is booked.</summary>
    public IReadOnlyList<Placement> Running { get; init; } = [];

    /// <summary>Transfers that go on as planned. What is left of them is booked, and their cargo arrives.</summary>
    public IReadOnlyList<Transfer> InFlight { get; init; } = [];

    /// <summary>The whole outputs that are held now and still needed. A finished parent with no copy had no output.</summary>
    public IReadOnlyList<OutputCopy> Outputs { get; init; } = [];

    /// <summary>The checkpoints that are held now, of steps that are to be placed.</summary>
    public IReadOnlyList<Checkpoint> Checkpoints { get; init; } = [];

    /// <summary>The one place allowed to each step that must not be moved.</summary>
    public IReadOnlyDictionary<int, int> Pins { get; init; } = new Dictionary<int, int>();

    /// <summary>Where steps were to run until now. They stay there unless a move is better.</summary>
    public IReadOnlyDictionary<int, int> Planned { get; init; } = new Dictionary<int, int>();

    /// <summary>Steps that an agent has deferred, and the time before which they may not start again.</summary>
    public IReadOnlyDictionary<int, double> NotBeforeS { get; init; } = new Dictionary<int, double>();

    /// <summary>The handlers that each place's agent has. A place that is not listed is taken to have all.</summary>
    public IReadOnlyDictionary<int, IReadOnlyList<string>> Handlers { get; init; } = new Dictionary<int, IReadOnlyList<string>>();

    /// <summary>What other live runs have booked.</summary>
    public IReadOnlyList<Reservation> Reserved { get; init; } = [];

    public bool CanHandle(Jobs.Step step, int place) => step.Handler is null || Handlers.GetValueOrDefault(place) is not { } known
        || (known.Contains(step.Handler) && (step.Pass?.ReduceHandler is not { } reducer || known.Contains(reducer)));
}

internal enum Standing
{
    Healthy,

    /// <summary>Hands over its own data and relays for no one. Only a step that waits for a recovery may be placed on it.</summary>
    Unhealthy,

    /// <summary>Hands over its own data, and is not expected to recover.</summary>
    Withdrawn,

    /// <summary>Takes part in nothing.</summary>
    Lost,
}

internal sealed record SatelliteStatus(BusState State, Standing Standing, bool IslDown);

internal sealed record OutputCopy(int Step, int Place, double SizeMb);
