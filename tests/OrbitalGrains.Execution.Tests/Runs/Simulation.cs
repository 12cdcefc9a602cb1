using System.Text;
using System.Text.Json;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Tests.Runs;

/// <summary>A run on the pure engine, with all that it has saved and logged.</summary>
internal sealed class Simulation
{
    private readonly IRunCrew _crew;
    private readonly OnInterrupt _onInterrupt;
    private readonly List<RunDelta> _deltas = [];
    private readonly RunPicture _picture;

    public Simulation(Scenario scenario, OnInterrupt onInterrupt, Func<IRunCrew, IRunCrew>? meddle = null)
    {
        (Scenario, _onInterrupt, _picture) = (scenario, onInterrupt, new(scenario.Mission, RunMode.Simulated));
        var crew = new LocalCrew(scenario.Mission, scenario.Sky, TestContext.Current.CancellationToken);
        _crew = meddle?.Invoke(crew) ?? crew;
        Run = NewRun();
    }

    public Scenario Scenario { get; }

    public Run Run { get; private set; }

    public List<RunEvent> Events { get; } = [];

    public RunStatus Status => Run.Header.Status;

    public StepView Step(string id) => _picture.Steps().Single(step => step.StepId == id);

    public SatelliteView Satellite(string id) => _picture.Satellites(Run.Header.NowS).Single(satellite => satellite.Id == id);

    public List<RunEvent> Of(string type, string? stepId = null) =>
        Events.FindAll(e => e.Type == type && (stepId is null || e.StepId == stepId));

    public async Task<Simulation> StartAsync(IEnumerable<Fault> faults)
    {
        await Run.StartAsync(Scenario.Schedule, faults);
        return this;
    }

    public async Task<Simulation> AdvanceAsync(double untilS = double.PositiveInfinity, int enoughEvents = int.MaxValue)
    {
        await Run.AdvanceAsync(untilS, enoughEvents);
        var (delta, events) = Run.TakeChanges();
        _deltas.Add(delta);
        _picture.Add(delta);
        Events.AddRange(events);
        return this;
    }

    /// <summary>Throws the engine away and loads another from what was saved, through JSON.</summary>
    public void Reload()
    {
        var (header, rows) = (Run.Header, _deltas.Aggregate(RunDelta.Empty, (all, delta) => all.Then(delta)));
        Run = NewRun();
        Run.Load(RoundTrip(header), [RoundTrip(rows)]);
    }

    private static T RoundTrip<T>(T value) =>
        JsonSerializer.Deserialize<T>(JsonSerializer.SerializeToUtf8Bytes(value, Json.Options), Json.Options)!;

    private Run NewRun() => new("plan", Scenario.Mission, Scenario.Sky, _onInterrupt, _crew);
}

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

internal static class EventFields
{
    public static string Text(this RunEvent e, string field) => e.Payload.GetProperty(field).ToString();

    public static double Number(this RunEvent e, string field) => e.Payload.GetProperty(field).GetDouble();
}
