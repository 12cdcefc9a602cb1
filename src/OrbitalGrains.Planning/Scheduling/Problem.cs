using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Routing;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.StepRules;

namespace OrbitalGrains.Planning.Scheduling;

/// <summary>What is to be planned, and all that every attempt at a schedule shares.</summary>
internal sealed class Problem
{
    private static readonly double TypicalRateMbps = Link.RateMbps(Link.MaxRangeKm / 2, inEclipse: true);

    private readonly HashSet<int>?[] _eligible;

    public Problem(Mission mission, Sky sky, Situation situation, CancellationToken cancellation)
    {
        (Mission, Sky, Situation, Meter) = (mission, sky, situation, new WorkMeter(sky.Limits?.PlanningWork, cancellation));
        Graph = new(mission.Job);
        Sizer = new(mission.Job.Security.Encryption);
        StationIsAllowed = [.. mission.Theatre.Stations.Select(station => mission.Job.Security.Allows(station.Id))];
        Tasks = [.. Graph.Steps.Select((step, index) => new StepTask(index, step, Graph.Children[index].Length > 0 || step.Deliver))];

        var indexById = mission.Theatre.Satellites.Index().ToDictionary(s => s.Item.Id, s => s.Index);
        _eligible =
            [.. Graph.Steps.Select(step => step.EligibleSatellites?.Where(indexById.ContainsKey).Select(id => indexById[id]).ToHashSet())];

        // Each transfer gets an equal share of the risk that the policy allows, as if every one that could be needed were.
        var mostTransfers = situation.Checkpoints.Count
            + Tasks.Where(task => OutputMb(task.Index) > 0).Sum(task => Math.Max(1, Graph.Children[task.Index].Length));
        RiskPerTransfer = Math.Min(0.5, 1 - mission.Job.Policy.MinDeliveryConfidence) * 0.99 / Math.Max(1, mostTransfers);
    }

    public Mission Mission { get; }

    public Theatre Theatre => Mission.Theatre;

    public Sky Sky { get; }

    public Situation Situation { get; }

    public WorkMeter Meter { get; }

    public JobGraph Graph { get; }

    public WireSizer Sizer { get; }

    public bool[] StationIsAllowed { get; }

    /// <summary>Every step, from its beginning.</summary>
    public StepTask[] Tasks { get; }

    public double RiskPerTransfer { get; }

    public IEnumerable<StepTask> OpenTasks => Tasks.Where(task => IsOpen(task.Index));

    /// <summary>Over a link at half its range: enough to weigh data against work before any route is known.</summary>
    public static double TypicalSendS(double sizeMb) => sizeMb * 8 / TypicalRateMbps;

    public bool IsOpen(int step) => !Situation.Settled.Contains(step);

    /// <summary>The step's largest output at any tier that it may take.</summary>
    public double OutputMb(int step) => Tasks[step].Tiers.Max(tier => Graph.Steps[step].WorkAt(tier).OutputMb);

    /// <summary>The satellite's passes over the stations that the job allows, in order of their start.</summary>
    public IEnumerable<Interval> AllowedPassesOf(int satellite) =>
        Sky.PassesOf(satellite).Where(over => StationIsAllowed[over.Station])
            .Select(over => new Interval(over.Pass.StartS, over.Pass.EndS));

    public Standing StandingOf(int satellite) => Situation.Satellites.GetValueOrDefault(satellite)?.Standing ?? Standing.Healthy;

    /// <summary>The satellites that the step is limited to, if it is.</summary>
    public IReadOnlyCollection<int>? EligibleFor(int step) => _eligible[step];

    /// <summary>Whether both the job and the state of the place let the step be placed there.</summary>
    public bool Allows(int step, int place)
    {
        var (location, retryPolicy) = (Graph.Steps[step].Location, Graph.Steps[step].RetryPolicy);
        if ((Situation.Pins.TryGetValue(step, out var pin) && pin != place) || !Situation.CanHandle(Graph.Steps[step], place))
        {
            return false;
        }

        return place == Place.Ground
            ? location != StepLocation.Onboard
            : location != StepLocation.Ground && !Theatre.Satellites[place].IsRelay && (_eligible[step]?.Contains(place) ?? true)
                && StandingOf(place) <= (retryPolicy == RetryPolicy.RetryNextWindow ? Standing.Unhealthy : Standing.Healthy);
    }

    public bool HasAnyPlaceFor(int step) =>
        Allows(step, Place.Ground)
            || (EligibleFor(step) ?? Enumerable.Range(0, Theatre.Satellites.Count)).Any(place => Allows(step, place));

    /// <summary>The step's place, where it has no choice of one.</summary>
    public int? OnlyPlaceFor(int step) =>
        Situation.Pins.TryGetValue(step, out var pin) ? pin
        : Graph.Steps[step].Location == StepLocation.Ground ? Place.Ground
        : Graph.Steps[step].Location == StepLocation.Either ? null
        : _eligible[step] is { Count: 1 } only ? only.First()
        : Theatre.Satellites.Count == 1 ? 0
        : null;
}
