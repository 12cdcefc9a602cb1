using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Deployments;

internal static class RunKeys
{
    public static IPlanGrain Run(this IGrainFactory grains, Tenant tenant, string deploymentId) =>
        grains.GetGrain<IPlanGrain>(Keys.Of(tenant, deploymentId));
}
