using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Fleets;

/// <summary>Takes an agent's calls to its satellite. A null result means that the agent has to register first.</summary>
/// <remarks>
/// With <c>boundTo</c>, the satellite of an agent key, a call goes to that satellite whatever id the agent gives, and the id is neither
/// looked up nor stored. So it cannot reach another satellite, or draw another's calls to its own.
/// </remarks>
internal sealed class AgentService(IGrainFactory grains)
{
    /// <summary>The agent takes the place of any other on that satellite.</summary>
    public async Task<SatelliteSight> RegisterAsync(Tenant tenant, string satelliteId, AgentRegistration agent, string? boundTo = null)
    {
        var link = LinkOf(tenant, agent.Id);
        while (boundTo is null
            && await link.ReadAsync() is var (version, known) && known != satelliteId && !await link.TryReplaceAsync(version, satelliteId))
        {
            // Another call of the same agent came between the read and the write.
        }

        return await grains.LiveSatellite(tenant, boundTo ?? satelliteId).RegisterAsync(satelliteId, agent);
    }

    public Task<SatelliteSight?> BeatAsync(Tenant tenant, Beat beat, string? boundTo = null) =>
        CallAsync(tenant, beat.AgentId, boundTo, satellite => satellite.BeatAsync(beat));

    public Task<SatelliteSight?> DepartAsync(Tenant tenant, string agentId, string? boundTo = null) =>
        CallAsync(tenant, agentId, boundTo, satellite => satellite.DepartAsync(agentId));

    /// <summary>The satellite whose agent this is now. Asking does not count as a heartbeat.</summary>
    public Task<SatelliteSight?> SatelliteOfAsync(Tenant tenant, string agentId, string? boundTo = null) => CallAsync(
        tenant, agentId, boundTo, async satellite =>
            await satellite.CatchUpAsync() is var sight && sight.Status.Agent?.Id == agentId ? sight : null);

    private async Task<SatelliteSight?> CallAsync(
        Tenant tenant, string agentId, string? boundTo, Func<ILiveSatelliteGrain, Task<SatelliteSight?>> call) =>
        (boundTo ?? (await LinkOf(tenant, agentId).ReadAsync()).Value) is { } satelliteId
            ? await call(grains.LiveSatellite(tenant, satelliteId))
            : null;

    private Cell<string> LinkOf(Tenant tenant, string agentId) => new(grains, Keys.Of(tenant, "agent", agentId));
}
