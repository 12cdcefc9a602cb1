using System.Text.Json;
using OrbitalGrains.Execution.Charts;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning;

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

    public Chart Chart() => Scenario.ChartOf(RunMode.Simulated, _picture, Events, Run.Header.NowS);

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

internal static class EventFields
{
    public static string Text(this RunEvent e, string field) => e.Payload.GetProperty(field).ToString();

    public static double Number(this RunEvent e, string field) => e.Payload.GetProperty(field).GetDouble();
}
