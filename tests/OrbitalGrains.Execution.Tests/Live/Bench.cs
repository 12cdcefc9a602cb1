using OrbitalGrains.Execution.Charts;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Tests.Runs;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Tests.Live;

/// <summary>
/// A live run on the pure engine, with the test in the part of its agents. Every place has an agent with the handler "h".
/// </summary>
internal sealed class Bench : ILiveCrew
{
    private readonly RunPicture _picture;

    public Bench(Scenario plan)
    {
        (Plan, _picture) = (plan, new(plan.Mission, RunMode.Live));
        Statuses = plan.Mission.Theatre.Places().Select(plan.Mission.Theatre.IdOf).ToDictionary(
            id => id, id => new LiveStatus(new(id, id, 0, Role.Transient, Phase.Run, Presence.Present, false), 80, 20, ["h"]));
        Run = new("plan", plan.Mission, plan.Sky, OnInterrupt.Hold, new LocalCrew(plan.Mission, plan.Sky, default), this);
    }

    public Scenario Plan { get; }

    public Run Run { get; }

    public double Speed => 1;

    public Dictionary<string, LiveStatus> Statuses { get; }

    public List<Reservation> Reserved { get; } = [];

    public List<RunEvent> Events { get; } = [];

    public List<LifecycleCommand> Commands { get; } = [];

    public AgentPicture Agents => new(_picture, Run.Header);

    public Chart Chart() => Plan.ChartOf(RunMode.Live, _picture, Events, Run.Header.NowS);

    public StepView Step(string id) => _picture.Steps().Single(step => step.StepId == id);

    public List<RunEvent> Of(string type) => Events.FindAll(e => e.Type == type);

    public Workload? WorkloadOf(string place) => Agents.WorkloadOf(place, "plan", "run", Run.Header.NowS, Speed);

    /// <summary>The step as its agent sees it, and that agent's place.</summary>
    public (string Place, StepWork Work) Held(string stepId) =>
        Statuses.Keys.SelectMany(place => WorkloadOf(place)?.PlanData.Steps ?? [], (place, work) => (place, work))
            .Single(held => held.work.StepId == stepId);

    public void Announce(string place, Func<Announcement, Announcement> change) =>
        Statuses[place] = Statuses[place] with { Self = change(Statuses[place].Self) };

    public async Task<Bench> StartAsync(double nowS = 0, bool isWaitOver = false)
    {
        await Run.MusterAsync(Plan.Schedule, nowS, isWaitOver);
        await UntilAsync(nowS);
        return this;
    }

    public async Task UntilAsync(double timeS)
    {
        await Run.AdvanceAsync(timeS);
        await Run.LookAsync();
        await Run.AdvanceAsync(timeS);
        Save();
    }

    public async Task<ReportVerdict> ReportAsync(AgentReport report)
    {
        var answer = await Run.ReportAsync(report);
        Save();
        return answer.Verdict;
    }

    /// <summary>A report on the step's present attempt, from the agent that holds it.</summary>
    public AgentReport On(string stepId, string type) => new(Held(stepId).Place, type, stepId) { Attempt = Held(stepId).Work.Attempt };

    /// <summary>Starts the step at its planned time.</summary>
    public async Task BeginAsync(string stepId)
    {
        await UntilAsync(Held(stepId).Work.Segments[0].StartS);
        Assert.Equal(ReportVerdict.Taken, await ReportAsync(On(stepId, EventTypes.StepStarted)));
    }

    public async Task WorkAsync(string stepId, double lateS = -1)
    {
        await BeginAsync(stepId);
        await UntilAsync(Held(stepId).Work.Segments[^1].EndS + lateS);
        Assert.Equal(ReportVerdict.Taken, await ReportAsync(On(stepId, EventTypes.StepCompleted)));
    }

    public ValueTask<IReadOnlyList<LiveStatus>> ReadAsync(IReadOnlyList<int> places) =>
        new([.. places.Select(place => Statuses[Plan.Mission.Theatre.IdOf(place)])]);

    public ValueTask CommandAsync(IReadOnlyList<int> satellites, LifecycleCommand command)
    {
        Commands.Add(command);
        var phase = command switch { LifecycleCommand.Initialize => Phase.Init, LifecycleCommand.Launch => Phase.Orbit, _ => Phase.Run };
        satellites.ToList().ForEach(
            satellite => Announce(Plan.Mission.Theatre.IdOf(satellite), self => self with { Phase = phase, IsInterrupted = false }));
        return default;
    }

    public ValueTask<IReadOnlyList<Reservation>> ReservedAsync() => new(Reserved);

    private void Save()
    {
        var (delta, events) = Run.TakeChanges();
        _picture.Add(delta);
        Events.AddRange(events);
    }
}
