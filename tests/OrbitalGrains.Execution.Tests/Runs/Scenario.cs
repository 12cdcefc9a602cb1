using System.Text;
using OrbitalGrains.Execution.Charts;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Tests.Runs;

internal sealed record Scenario(Mission Mission, Sky Sky, Schedule Schedule)
{
    public static Scenario Of(byte[] request)
    {
        var mission = PlanRequest.Read(request, default).Resolve(_ => null).Mission;
        var sky = new Sky(mission.Theatre);
        return new(mission, sky, Planner.Plan(mission, sky, TestContext.Current.CancellationToken));
    }

    /// <summary>Steps, in JSON with single quotes, on satellites s0, s1 and so on that follow each other 20° apart.</summary>
    /// <param name="satellite">More fields of each fleet entry. Without it, all are TRANSIENT.</param>
    public static Scenario Of(string steps, int satellites = 3, Func<int, string>? satellite = null)
    {
        var fleet = Enumerable.Range(0, satellites).Select(i => $$$"""
            {'satellite_id': 's{{{i}}}', {{{satellite?.Invoke(i) ?? "'_role': 'TRANSIENT'"}}},
             'orbit': {'altitude_km': 600, 'inclination_deg': 53, 'mean_anomaly_deg': {{{i * 20}}}}}
            """);
        return Of(Encoding.UTF8.GetBytes($$$"""
            {'fleet': [{{{string.Join(',', fleet)}}}], 'custom_job': {'steps': [{{{steps}}}]},
             'policy': {'objective': 'min_latency'}, 'options': {'start_time': '2026-03-20T00:00:00Z'}}
            """.Replace('\'', '"')));
    }

    public Placement this[string stepId] => Schedule.Placements.Single(placement => Mission.Job.Steps[placement.Step].Id == stepId);

    public Chart ChartOf(Course course) => ChartMaker.Of(Mission, Schedule, course, limits: null, TestContext.Current.CancellationToken);

    public Chart ChartOf(RunMode mode, RunPicture picture, List<RunEvent> events, double nowS)
    {
        var chronicle = new Chronicle(mode);

        // Readers of a run may overlap, and then tell the chronicle of the same events twice.
        chronicle.Add(events.Take(events.Count / 2));
        chronicle.Add(events);
        return ChartOf(chronicle.CourseOf(picture, nowS));
    }

    public string PlaceOf(string stepId) => Mission.Theatre.IdOf(this[stepId].Place);

    /// <summary>A fault on the step's planned satellite, so long after its planned start (or before, if negative).</summary>
    public Fault During(string stepId, double afterS, FaultType type, double? value = null) =>
        new(type, value) { SatelliteId = PlaceOf(stepId), AtS = this[stepId].StartS + afterS };

    /// <summary>Runs until it ends or holds, and checks the log against all that must hold of any run.</summary>
    public async Task<Simulation> RunAsync(params Fault[] faults)
    {
        var simulation = await (await new Simulation(this, OnInterrupt.Hold).StartAsync(faults)).AdvanceAsync();
        LogAudit.Check(simulation);
        return simulation;
    }
}
