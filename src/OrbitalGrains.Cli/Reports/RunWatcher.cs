using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Cli.Reports;

/// <summary>A deployment, in this process or on a service.</summary>
internal interface IWatchedRun
{
    Task<RunView> ViewAsync(CancellationToken cancellation);

    /// <summary>Hands over each event after <paramref name="afterSeq"/> once, until the run ends or the taker returns false.</summary>
    Task FollowAsync(long afterSeq, Func<RunEvent, Task<bool>> take, CancellationToken cancellation);
}

/// <summary>Follows a run from its first event, and prints it in words or as JSON.</summary>
/// <param name="plan">The plan's document.</param>
internal sealed class RunWatcher(IWatchedRun run, RawJson plan, bool asJson)
{
    private readonly RunReport _report = new(PlanOutline.Of(plan), asJson ? null : Screen.Out);
    private readonly List<RunEvent> _events = [];

    public IReadOnlyList<RunEvent> Events => _events;

    /// <summary>Returns when the run ends or holds. If it is cancelled, a second call goes on where the first stopped.</summary>
    /// <exception cref="OperationCanceledException">Also when nothing reads standard output any more.</exception>
    public async Task<RunView> FollowAsync(bool untilPipeCloses, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, untilPipeCloses ? OutputPipe.Closed : default);
        using var status = asJson ? StatusLine.Show("Running") : StatusLine.ShowUnlessPiped("Running");
        var view = await LookAsync();
        if (!Holds())
        {
            await run.FollowAsync(_events.Count, TakeAsync, stop.Token);
        }

        return Holds() || view.Status.HasEnded() ? view : await LookAsync();

        bool Holds() => view.Status == RunStatus.Interrupted && _events.Count >= view.EventCount;

        async Task<RunView> LookAsync()
        {
            var latest = await run.ViewAsync(stop.Token);
            _report.Meet(latest);
            return latest;
        }

        async Task<bool> TakeAsync(RunEvent next)
        {
            // Only the run's state tells whether an interrupt holds, and what a satellite that joins it is called.
            if (next.Seq > view.EventCount && next.Type
                is EventTypes.JobInterrupted or EventTypes.FaultInjected or EventTypes.FailoverAcknowledged or EventTypes.PlanRevised)
            {
                view = await LookAsync();
            }

            _events.Add(next);
            status.Text = _report.Tell(next);
            return !Holds();
        }
    }

    /// <param name="advice">A last line, which JSON leaves out.</param>
    public ExitCode Conclude(RunView view, string? advice)
    {
        if (asJson)
        {
            Screen.WriteJson(new { Plan = plan, Deployment = view, Events });
        }
        else
        {
            _report.Conclude(view, _events);
            if (advice is not null)
            {
                Screen.Out.Line(new Words(advice, Tone.Notable));
            }
        }

        return view.Status == RunStatus.Completed ? ExitCode.Success : ExitCode.Unfinished;
    }
}
