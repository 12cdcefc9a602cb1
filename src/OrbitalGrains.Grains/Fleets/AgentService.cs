using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Fleets;

/// <summary>Takes an agent's calls to its satellite. A null result means that the agent has to register first.</summary>
internal sealed class AgentService(IGrainFactory grains)
{
    /// <summary>The agent takes the place of any other on that satellite.</summary>
    public async Task<SatelliteSight> RegisterAsync(Tenant tenant, string satelliteId, AgentRegistration agent)
    {
        var link = LinkOf(tenant, agent.Id);
        while (await link.ReadAsync() is var (version, known) && known != satelliteId && !await link.TryReplaceAsync(version, satelliteId))
        {
            // Another call of the same agent came between the read and the write.
        }

        return await grains.LiveSatellite(tenant, satelliteId).RegisterAsync(satelliteId, agent);
    }

    public Task<SatelliteSight?> BeatAsync(Tenant tenant, Beat beat) =>
        CallAsync(tenant, beat.AgentId, satellite => satellite.BeatAsync(beat));

    public Task<SatelliteSight?> DepartAsync(Tenant tenant, string agentId) =>
        CallAsync(tenant, agentId, satellite => satellite.DepartAsync(agentId));

    /// <summary>The satellite whose agent this is now. Asking does not count as a heartbeat.</summary>
    public Task<SatelliteSight?> SatelliteOfAsync(Tenant tenant, string agentId) => CallAsync(
        tenant, agentId, async satellite =>
            await satellite.CatchUpAsync() is var sight && sight.Status.Agent?.Id == agentId ? sight : null);

    private async Task<SatelliteSight?> CallAsync(Tenant tenant, string agentId, Func<ILiveSatelliteGrain, Task<SatelliteSight?>> call) =>
        (await LinkOf(tenant, agentId).ReadAsync()).Value is { } satelliteId ? await call(grains.LiveSatellite(tenant, satelliteId)) : null;

    private Cell<string> LinkOf(Tenant tenant, string agentId) => new(grains, Keys.Of(tenant, "agent", agentId));
}
