using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Tests.Requests;

namespace OrbitalGrains.Planning.Tests.Scheduling;

/// <summary>A plan, with the look-ups that tests want. Requests are written as <see cref="Sample"/> takes them.</summary>
internal sealed record Planned(Mission Mission, Sky Sky, Schedule Schedule)
{
    public Placement this[string stepId] => Schedule.Placements.Single(placement => Mission.Job.Steps[placement.Step].Id == stepId);

    public IEnumerable<Hop> Hops => Schedule.Transfers.SelectMany(transfer => transfer.Hops);

    public static Planned Of(Mission mission)
    {
        var sky = new Sky(mission.Theatre);
        return new(mission, sky, Planner.Plan(mission, sky, TestContext.Current.CancellationToken));
    }

    /// <summary>For the soonest end, unless the changes give a policy.</summary>
    public static Planned Of(string steps, params string[] changes)
    {
        var job = $"'custom_job': {{'steps': [{steps}], 'policy': {{'objective': 'min_latency'}}}}";
        return Of(Sample.Resolve(string.Join(',', [job, .. changes])).Mission);
    }

    /// <summary>Satellites s0, s1 and so on in one orbit, a number of degrees apart. At 30° only neighbours have a link.</summary>
    public static string Train(int count, double spacingDeg = 30, Func<int, string>? more = null) =>
        Sample.Fleet(string.Join(',', Enumerable.Range(0, count).Select(i =>
            $"{{'satellite_id': 's{i}', {more?.Invoke(i)} "
            + $"'orbit': {{'altitude_km': 600, 'inclination_deg': 53, 'mean_anomaly_deg': {i * spacingDeg}}}}}")));

    public static void Refused(string mentions, string steps, params string[] changes)
    {
        var refusal = Assert.Throws<PlanningException>(() => Of(steps, changes));
        Assert.All(mentions.Split('|'), word => Assert.Contains(word, refusal.Message));
    }

    public string PlaceOf(string stepId) => Mission.Theatre.IdOf(this[stepId].Place);
}
