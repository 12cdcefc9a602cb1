using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Runs;

/// <summary>
/// All that a run calls. Steps and satellites keep their own state and decide for themselves, in this process or as grains.
/// </summary>
internal interface IRunCrew
{
    ValueTask<StepReply> TellStepAsync(int step, StepOrder order);

    ValueTask<SatelliteReply> TellSatelliteAsync(int satellite, SatelliteOrder order);

    ValueTask<Revision> ReplanAsync(Situation situation);
}
