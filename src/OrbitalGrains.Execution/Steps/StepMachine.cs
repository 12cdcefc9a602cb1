using OrbitalGrains.Planning;

namespace OrbitalGrains.Execution.Steps;

/// <summary>All that a step knows about itself.</summary>
internal sealed record StepRecord(StepReport Report, Timetable? Timetable);

/// <summary>
/// A step's attempts, as a pure function: Pending to Executing to Completed, or from either of the first two to an end short of it.
/// </summary>
internal static class StepMachine
{
    public static (StepRecord State, StepReply Reply) Apply(StepRecord? state, StepOrder order)
    {
        if (state is null && order is StepOrder.Open open)
        {
            return (open.History, new(open.History.Report));
        }

        state ??= new(StepReport.Fresh, null);
        var attempt = state.Report.Current;
        var next = order.Attempt != attempt.Number ? null : (order, attempt.State) switch
        {
            (StepOrder.Assign assign, StepState.Pending) => Assign(state, assign),
            (StepOrder.Wait wait, StepState.Pending or StepState.Executing) => Wait(state, wait),
            (StepOrder.Confirm confirm, StepState.Pending) when attempt.Place is not null =>
                Untimed(state, attempt with { State = StepState.Executing, StartedS = order.AtS, ResumedFromS = confirm.FromS }),
            (StepOrder.Confirm, StepState.Executing) => Untimed(state, attempt with { State = StepState.Completed, EndedS = order.AtS }),
            (StepOrder.Advance, StepState.Pending or StepState.Executing) when state.Report.Next?.AtS <= order.AtS => Advance(state),
            (StepOrder.Stop stop, StepState.Pending or StepState.Executing) => Stop(state, stop),
            (StepOrder.Redo, StepState.Completed) =>
                new(new([.. state.Report.Attempts, new(attempt.Number + 1, StepState.Pending)], null, null), null),
            _ => null,
        };
        return next is null ? (state, new(state.Report, Refusal())) : (next, new(next.Report));

        string Refusal() => $"the order is for attempt {order.Attempt}, and attempt {attempt.Number} is {Json.Word(attempt.State)}";
    }

    private static StepRecord Assign(StepRecord state, StepOrder.Assign order)
    {
        var (report, timetable) = (state.Report, order.Timetable);
        var first = timetable?.After(null);
        var isStillWaiting = timetable?.Place == report.Current.Place && first?.AtS <= order.AtS;
        var attempt = report.Current with { Place = timetable?.Place, ResumedFromS = timetable?.FromS ?? 0 };
        return new(new(Replace(report, attempt), first, isStillWaiting ? report.WaitEndsS : null), timetable);
    }

    private static StepRecord Wait(StepRecord state, StepOrder.Wait order)
    {
        var keptS = order.IsRenewed ? null : state.Report.WaitEndsS;
        return state with { Report = state.Report with { WaitEndsS = keptS ?? order.AtS + order.TimeoutS } };
    }

    private static StepRecord Advance(StepRecord state)
    {
        var (report, reached) = (state.Report, state.Report.Next!);
        var next = state.Timetable!.After(reached);
        var attempt = report.Current with
        {
            State = next is null ? StepState.Completed : StepState.Executing,
            StartedS = report.Current.StartedS ?? reached.AtS,
            EndedS = next is null ? reached.AtS : null,
        };
        return new(new(Replace(report, attempt), next, null), next is null ? null : state.Timetable);
    }

    private static StepRecord Stop(StepRecord state, StepOrder.Stop order)
    {
        var ended = state.Report.Current with { State = order.Outcome, EndedS = order.AtS, Reason = order.Reason };
        Attempt[] following = order.Outcome switch
        {
            StepState.FailedOver => [new(ended.Number + 1, StepState.Pending)],
            StepState.Interrupted => [new(ended.Number + 1, StepState.Pending, ended.Place)],
            _ => order.IsRetried ? [new(ended.Number + 1, StepState.Pending)] : [],
        };
        return new(new([.. Replace(state.Report, ended), .. following], null, null), null);
    }

    private static StepRecord Untimed(StepRecord state, Attempt current) => new(new(Replace(state.Report, current), null, null), null);

    private static Attempt[] Replace(StepReport report, Attempt current) => [.. report.Attempts.SkipLast(1), current];
}
