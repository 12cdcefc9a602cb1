using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Grains.Runs;
using Orleans.Storage;

namespace OrbitalGrains.Grains.Satellites;

/// <summary>
/// A member of a simulated run: its health, role, lifecycle state and conditions. Keyed by tenant, deployment and satellite.
/// </summary>
[Alias("satellite")]
internal interface ISatelliteGrain : ICrewGrain
{
    /// <summary>A repeat gives the same reply and changes nothing.</summary>
    [Alias("tell")]
    [return: Immutable]
    Task<SatelliteReply> TellAsync(Turn turn, [Immutable] SatelliteOrder order);
}

[GrainType("satellite")]
internal sealed class SatelliteGrain(IGrainStorage storage, TimeProvider time)
    : CrewGrain<SatelliteState, SatelliteOrder, SatelliteReply>("satellite", storage, time), ISatelliteGrain
{
    protected override (SatelliteState State, SatelliteReply Reply) Apply(SatelliteState? state, SatelliteOrder order) =>
        SatelliteMachine.Apply(state, order);

    protected override double? DeadlineS(SatelliteState state) => state.Lifecycle.DeadlineS;
}
