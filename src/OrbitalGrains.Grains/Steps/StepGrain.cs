using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Grains.Runs;
using Orleans.Storage;

namespace OrbitalGrains.Grains.Steps;

/// <summary>
/// One step of a deployment: its attempts, its progress and the deadline of its conditions. Keyed by tenant, deployment and step.
/// </summary>
[Alias("step")]
internal interface IStepGrain : ICrewGrain
{
    /// <summary>A repeat gives the same reply and changes nothing.</summary>
    [Alias("tell")]
    [return: Immutable]
    Task<StepReply> TellAsync(Turn turn, [Immutable] StepOrder order);
}

[GrainType("step")]
internal sealed class StepGrain(IGrainStorage storage, TimeProvider time)
    : CrewGrain<StepRecord, StepOrder, StepReply>("step", storage, time), IStepGrain
{
    protected override (StepRecord State, StepReply Reply) Apply(StepRecord? state, StepOrder order) => StepMachine.Apply(state, order);

    protected override double? DeadlineS(StepRecord state) => state.Report.WaitEndsS;
}
