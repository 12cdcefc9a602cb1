using OrbitalGrains.Execution.Live;
using OrbitalGrains.Grains.Live;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Deployments;

/// <summary>Live deployments, as agents and users of their files reach them.</summary>
internal sealed class LiveRunService(IGrainFactory grains)
{
    /// <summary>Those of the unfinished runs that have something for the satellite, or for the ground, to do. Oldest first.</summary>
    public async Task<IReadOnlyList<Workload>> WorkloadsAsync(Tenant tenant, string satelliteId)
    {
        var ids = await grains.Bookings(tenant).RunsAtAsync(satelliteId);
        return [.. (await Task.WhenAll(ids.Select(id => grains.Run(tenant, id).WorkloadAsync(satelliteId)))).OfType<Workload>()];
    }

    /// <returns>Null where there is no such run.</returns>
    public Task<ReportAnswer?> ReportAsync(Tenant tenant, string deploymentId, AgentReport report) =>
        grains.Run(tenant, deploymentId).ReportAsync(report);

    /// <returns>Why the agent may not store the bundle, or null.</returns>
    public Task<string?> RefuseStoreAsync(Tenant tenant, string deploymentId, string satelliteId, BundleRef bundle) =>
        grains.Run(tenant, deploymentId).RefuseBundleAsync(satelliteId, bundle, isStoring: true);

    /// <returns>Why the agent may not fetch the bundle, or null.</returns>
    public Task<string?> RefuseFetchAsync(Tenant tenant, string deploymentId, string satelliteId, BundleRef bundle) =>
        grains.Run(tenant, deploymentId).RefuseBundleAsync(satelliteId, bundle, isStoring: false);

    /// <returns>The outputs that have reached the ground; null where there is no such run.</returns>
    public async Task<IReadOnlyList<BundleRef>?> ResultsAsync(Tenant tenant, string deploymentId) =>
        await grains.Run(tenant, deploymentId).ResultsAsync();
}
