using OrbitalGrains.Execution.Steps;

namespace OrbitalGrains.Execution.Tests.Steps;

public sealed class StepMachineTests
{
    private static readonly Timetable Brief = new(Place: 3, [new(10, 20)], Speed: 1, FromS: 0, TotalS: 10, CheckpointIntervalS: 0);

    private StepRecord? _state;

    [Fact]
    public void An_attempt_goes_from_pending_through_executing_to_completed()
    {
        Assert.Equal(new Attempt(1, StepState.Pending, 3), Tell(new StepOrder.Assign(Brief), 0).Report.Current);
        Assert.Equal(StepState.Executing, Tell(new StepOrder.Advance(), 10).Report.Current.State);
        Assert.Equal(
            new Attempt(1, StepState.Completed, 3) { StartedS = 10, EndedS = 20 }, Tell(new StepOrder.Advance(), 25).Report.Current);
    }

    [Fact]
    public void It_starts_neither_early_nor_unassigned_and_completes_once()
    {
        Assert.NotNull(Tell(new StepOrder.Advance(), 99).Refusal);
        Tell(new StepOrder.Assign(Brief), 0);
        Assert.NotNull(Tell(new StepOrder.Advance(), 9.9).Refusal);
        Tell(new StepOrder.Advance(), 10);
        Assert.NotNull(Tell(new StepOrder.Assign(Brief), 11).Refusal);
        Tell(new StepOrder.Advance(), 20);
        Assert.Contains("completed", Tell(new StepOrder.Advance(), 21).Refusal);
        Assert.NotNull(Tell(new StepOrder.Stop(StepState.Failed, "late"), 21).Refusal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_failover_opens_a_new_attempt_and_fences_off_the_old_one(bool hasStarted)
    {
        Tell(new StepOrder.Assign(Brief), 0);
        Tell(new StepOrder.Advance(), hasStarted ? 10 : 0);

        var attempts = Tell(new StepOrder.Stop(StepState.FailedOver, "battery_critical"), 12).Report.Attempts;

        Assert.Equal([(StepState.FailedOver, 3, "battery_critical"), (StepState.Pending, (int?)null, null)],
            attempts.Select(a => (a.State, a.Place, a.Reason)));
        Assert.Contains("attempt 2 is pending", Tell(new StepOrder.Assign(Brief), 13).Refusal);
        Assert.Null(Tell(new StepOrder.Assign(Brief), 13, attempt: 2).Refusal);
    }

    [Fact]
    public void A_wait_keeps_its_deadline_until_the_step_is_moved()
    {
        Tell(new StepOrder.Assign(Brief), 0);
        Assert.Equal(40, Tell(new StepOrder.Wait(30), 10).Report.WaitEndsS);
        Assert.Equal(40, Tell(new StepOrder.Assign(Brief with { Segments = [new(15, 25)] }), 15).Report.WaitEndsS);
        Assert.Equal(40, Tell(new StepOrder.Wait(30), 15).Report.WaitEndsS);
        Assert.Null(Tell(new StepOrder.Assign(Brief with { Place = 4 }), 16).Report.WaitEndsS);
    }

    [Fact]
    public void Milestones_count_the_steps_own_work_across_segments_and_from_a_checkpoint()
    {
        var timetable = new Timetable(0, [new(100, 120), new(200, 220)], Speed: 2, FromS: 40, TotalS: 120, CheckpointIntervalS: 20);
        List<Milestone> all = [];
        for (var next = timetable.After(null); next is not null; next = timetable.After(next))
        {
            all.Add(next);
        }

        Assert.Equal(
            [
                (MilestoneKind.SegmentStarted, 100, 40), (MilestoneKind.Checkpoint, 110, 60), (MilestoneKind.Progress, 110, 60),
                (MilestoneKind.SegmentEnded, 120, 80), (MilestoneKind.SegmentStarted, 200, 80), (MilestoneKind.Progress, 205, 90),
                (MilestoneKind.Checkpoint, 210, 100), (MilestoneKind.SegmentEnded, 220.0, 120.0),
            ],
            all.Select(milestone => (milestone.Kind, milestone.AtS, milestone.ProgressS)));
    }

    private StepReply Tell(StepOrder order, double atS, int attempt = 1)
    {
        (_state, var reply) = StepMachine.Apply(_state, order with { AtS = atS, Attempt = attempt });
        return reply;
    }
}
