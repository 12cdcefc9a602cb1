using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Failover;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Execution.Transfers;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Runs;

/// <summary>
/// One run of a plan. Mission time is an input: the run handles what is due in a fixed order and stamps each event with the time at which
/// it was due, so it writes the same log however often, and however late, it is woken.
/// </summary>
internal sealed class Run
{
    private readonly RunContext _run;
    private readonly OnInterrupt _onInterrupt;
    private readonly Members _members;
    private readonly StepEvents _tell;
    private readonly StepRunner _steps;
    private readonly StartGate _gate;
    private readonly TransferRunner _transfers;
    private readonly Replanner _replanner;
    private readonly Halts _halts;
    private readonly FaultList _faults;

    /// <param name="live">Given for a live run.</param>
    public Run(string planId, Mission mission, Sky sky, OnInterrupt onInterrupt, IRunCrew crew, ILiveCrew? live = null)
    {
        (_run, _onInterrupt) = (new(planId, mission, sky, crew) { Live = live }, onInterrupt);
        _members = live is null ? new SimulatedMembers(_run) : new LiveMembers(_run, live);
        _tell = new(_run, _members);
        _steps = new(_run, _members, _tell);
        _gate = new(_run, _members, _steps);
        _transfers = new(_run, _members);
        _replanner = new(_run, _members, _steps, _transfers);
        _halts = new(_run, _steps, _transfers);
        _faults = new(_run);
    }

    public RunHeader Header => State.Header;

    /// <summary>When there is next something to do; null if only a request can move the run.</summary>
    public double? NextDueS => State.Next?.AtS;

    /// <inheritdoc cref="RunContext.ListeningSinceS"/>
    public double ListeningSinceS { get => _run.ListeningSinceS; set => _run.ListeningSinceS = value; }

    public IEnumerable<int> MemberIndices => State.Members.All().Select(member => member.Id);

    private RunState State => _run.State;

    private LiveMembers Live => (LiveMembers)_members;

    private SimulatedMembers Simulated => (SimulatedMembers)_members;

    /// <summary>Takes up a saved run, from its header and all its deltas in order.</summary>
    public void Load(RunHeader header, IEnumerable<RunDelta> deltas)
    {
        State.Header = header;
        foreach (var delta in deltas)
        {
            State.Load(delta);
        }
    }

    /// <summary>What has happened since the last call, for the caller to save with the header.</summary>
    public (RunDelta Delta, List<RunEvent> Events) TakeChanges() => (State.TakeChanges(), _run.TakeEvents());

    /// <summary>Starts a simulated run.</summary>
    public async ValueTask StartAsync(Schedule schedule, IEnumerable<Fault> faults)
    {
        Accept(schedule);
        foreach (var fault in faults)
        {
            _faults.Add(fault);
        }

        State.Header = Header with { Status = RunStatus.Running };
        await _replanner.PutInForceAsync(schedule.Placements, schedule.Transfers);
        await _members.SettleAsync();
    }

    /// <summary>Calls the members of a pending live run to RUN, and starts it once they are there or the wait for them is over.</summary>
    /// <param name="nowS">Negative while the plan's start is still to come. Otherwise the plan is out of date, and is made anew.</param>
    public async ValueTask MusterAsync(Schedule schedule, double nowS, bool isWaitOver)
    {
        if (Header.EventCount == 0)
        {
            Accept(schedule);
        }

        await _replanner.EnlistAsync(schedule.Placements, schedule.Transfers);
        await Live.LookAsync();
        await _members.SettleAsync();
        if (!Live.HaveMustered && !isWaitOver)
        {
            return;
        }

        // Trouble from before the start interrupts nothing: the plan is simply made without that satellite.
        State.Header = Header.At(Math.Min(nowS, _run.Mission.DeadlineS)) with { Status = RunStatus.Running, InterruptReason = null };
        var fleet = await _members.SurveyAsync();
        if (nowS > 0 || State.Members.Any(member => member.Standing != Standing.Healthy)
            || !schedule.Placements.All(placement => fleet.CanHandle(_run.Graph.Steps[placement.Step], placement.Place)))
        {
            _run.AskForReplan(nowS > 0 ? "start_has_passed" : "fleet_has_changed");
        }
        else
        {
            await _replanner.PutInForceAsync(schedule.Placements, schedule.Transfers);
        }
    }

    /// <summary>Has a live run look at its members. What follows from that is handled in the next advance.</summary>
    public async ValueTask LookAsync()
    {
        await Live.LookAsync();
        await _members.SettleAsync();
    }

    /// <summary>Takes an agent's report, and handles what follows from it.</summary>
    public async ValueTask<ReportAnswer> ReportAsync(AgentReport report)
    {
        var desk = new ReportDesk(_run, Live, _steps, _tell);
        while (Header.Status == RunStatus.Running && desk.PaceOf(report) is { } paceS && paceS >= Header.NowS)
        {
            // A replan on the way may move the time that the report stands for.
            var revision = Header.Revision;
            await AdvanceAsync(paceS);
            if (Header.Revision == revision)
            {
                break;
            }
        }

        _run.OccurredS = report.OccurredS;
        var (verdict, message) = await desk.TakeAsync(report);
        _run.OccurredS = null;
        await SettleAsync();
        await AdvanceAsync(Header.NowS);
        return new(verdict, Header.EventCount, message);
    }

    /// <summary>What the plan in force still asks of each satellite.</summary>
    public IEnumerable<Reservation> Reservations() => Reservation.Of(
        _run.Mission,
        State.Steps.Where(row => row.IsUnfinished).Select(step => step.Row.Placement).OfType<Placement>(),
        State.Transfers.Where(row => row.State == TransferState.Scheduled).SelectMany(transfer => transfer.Row.HopsLeft()));

    /// <summary>Handles what is due up to a mission time.</summary>
    /// <param name="enoughEvents">It stops early once so many events wait to be saved.</param>
    public async ValueTask AdvanceAsync(double untilS, int enoughEvents = int.MaxValue)
    {
        while (State.Next is { } due && due.AtS <= Math.Max(untilS, Header.NowS))
        {
            if (_run.UnsavedEventCount >= enoughEvents)
            {
                return;
            }

            State.Header = Header.At(due.AtS);
            await HandleAsync(due);
            await SettleAsync();
        }

        // An interrupt can stop a simulation's clock, but not the real one.
        if (Header.Status == RunStatus.Running || (Header.Status == RunStatus.Interrupted && _run.Live is not null))
        {
            State.Header = Header.At(Math.Min(untilS, _run.Mission.DeadlineS));
        }
    }

    /// <summary>Adds a fault. It strikes in the next advance, at its own time or now if that has passed.</summary>
    /// <returns>Why it is refused, or null.</returns>
    public string? Inject(Fault fault)
    {
        if (Header.Status.HasEnded())
        {
            return $"The run has ended ({Json.Word(Header.Status)}), so no fault can strike it.";
        }

        if (_run.Live is not null)
        {
            return "Faults can be injected only into a simulated run.";
        }

        _faults.Add(fault);
        return null;
    }

    /// <returns>Why it is refused, or null.</returns>
    public async ValueTask<string?> ResumeAsync()
    {
        if (Header.Status != RunStatus.Interrupted)
        {
            return $"Only an interrupted run can be resumed, and this one is {Json.Word(Header.Status)}.";
        }

        State.Header = Header with { Status = RunStatus.Running, InterruptReason = null };
        _run.Emit(EventTypes.JobResumed, new { });
        _run.AskForReplan("resumed");
        await _members.RecallAsync();
        await _members.SettleAsync();
        return null;
    }

    /// <returns>Why it is refused, or null. Cancelling twice is not refused.</returns>
    public async ValueTask<string?> CancelAsync()
    {
        if (Header.Status.HasEnded())
        {
            return Header.Status == RunStatus.Cancelled ? null : $"The run has already ended ({Json.Word(Header.Status)}).";
        }

        await _halts.AbandonAsync(RunStatus.Cancelled, "cancelled");
        return null;
    }

    /// <summary>Ends a run that cannot go on, whatever state its steps are in. One that has ended stays as it ended.</summary>
    public ValueTask FailAsync(string reason) => Header.Status.HasEnded() ? default : _halts.AbandonAsync(RunStatus.Failed, reason);

    private void Accept(Schedule schedule)
    {
        State.Header = Header with { PlannedEndS = schedule.EndS };
        _run.Emit(EventTypes.JobAccepted,
            new { _run.Mission.Job.Name, Steps = _run.Graph.Steps.Count, PredictionStart = _run.Theatre.Start.UtcDateTime });
        foreach (var placement in schedule.Placements.OrderBy(placement => placement.Step))
        {
            State.Steps[placement.Step] = new(StepReport.Fresh, null) { IsResult = _run.Graph.IsResult(placement.Step) };
            var decision = new { Location = StepEvents.LocationOf(placement.Place), QualityTier = placement.Tier };
            _run.Emit(EventTypes.PlacementDecided, decision, placement.Step, placement.Place);
        }

        _run.Emit(EventTypes.PlanCreated, new { TotalDurationS = schedule.EndS, Transfers = schedule.Transfers.Count });
    }

    private async ValueTask SettleAsync()
    {
        await _members.SettleAsync();
        if (State.IsDone && Header is { Status: RunStatus.Running, ReplanReason: null })
        {
            _halts.Finish();
        }
    }

    private async ValueTask HandleAsync(Due due)
    {
        switch (due.Kind)
        {
            case DueKind.HopEnd:
                await _transfers.EndHopAsync(due.Id);
                break;
            case DueKind.HopStart:
                await _transfers.StartHopAsync(due.Id);
                break;
            case DueKind.StepStart when State.Steps[due.Id].State == StepState.Pending:
                if (await _gate.AdmitAsync(due.Id))
                {
                    await _steps.AdvanceAsync(due.Id);
                    _faults.ArmAfter(due.Id);
                }

                break;
            case DueKind.StepStart or DueKind.StepMilestone:
                await _steps.AdvanceAsync(due.Id);
                break;
            case DueKind.Fault:
                await Simulated.StrikeAsync(_faults.Take(due.Id));
                break;
            case DueKind.MemberAlarm:
                await Simulated.WakeAsync(due.Id);
                break;
            case DueKind.StepOverdue when !await _steps.GrantGraceAsync(due.Id):
                await _steps.RetryOrFailAsync(due.Id, "overrun: its agent has said nothing of it for too long");
                break;
            case DueKind.Interrupt:
                await _halts.InterruptAsync(Header.InterruptReason!);
                if (_onInterrupt == OnInterrupt.Resume)
                {
                    await ResumeAsync();
                }

                break;
            case DueKind.Replan:
                await _replanner.ReplanAsync(Header.ReplanReason!);
                State.Header = Header with { ReplanReason = null };
                break;
            case DueKind.Deadline:
                await _halts.GiveUpAtDeadlineAsync();
                break;
        }
    }
}
