using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Runs;

/// <summary>Runs the steps' and satellites' machines in memory, on the caller's thread.</summary>
internal sealed class LocalCrew(Mission mission, Sky sky, CancellationToken cancellation) : IRunCrew
{
    private readonly Dictionary<int, StepRecord> _steps = [];
    private readonly Dictionary<int, SatelliteState> _satellites = [];

    public ValueTask<StepReply> TellStepAsync(int step, StepOrder order)
    {
        cancellation.ThrowIfCancellationRequested();
        (_steps[step], var reply) = StepMachine.Apply(_steps.GetValueOrDefault(step), order);
        return new(reply);
    }

    public ValueTask<SatelliteReply> TellSatelliteAsync(int satellite, SatelliteOrder order)
    {
        (_satellites[satellite], var reply) = SatelliteMachine.Apply(_satellites.GetValueOrDefault(satellite), order);
        return new(reply);
    }

    public ValueTask<Revision> ReplanAsync(Situation situation) => new(Planner.Replan(mission, sky, situation, cancellation));
}
