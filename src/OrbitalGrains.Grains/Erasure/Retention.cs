using Microsoft.Extensions.Hosting;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Erasure;

/// <summary>Deletes what is older than a moment. Nothing calls it unless the operator has set a time to keep things for.</summary>
internal sealed class Retention(IGrainFactory grains, PlanStore plans, DeploymentIndex index, Eraser eraser)
{
    /// <summary>Deployments that ended before the moment, then plans that were made before it and that no deployment needs.</summary>
    public async Task SweepAsync(Tenant tenant, DateTimeOffset before, CancellationToken cancellation)
    {
        foreach (var id in await index.IdsAsync(tenant, cancellation).Where(id => MadeAt(id) < before).ToListAsync(cancellation))
        {
            if (await grains.Run(tenant, id).EndedAtAsync() < before)
            {
                await eraser.EraseDeploymentAsync(tenant, id).WaitAsync(cancellation);
            }
        }

        foreach (var id in await plans.IdsAsync(tenant, cancellation).Where(id => MadeAt(id) < before).ToListAsync(cancellation))
        {
            await eraser.ErasePlanAsync(tenant, id).WaitAsync(cancellation);
        }
    }

    // Ids are UUIDs of version 7, which begin with 48 bits of Unix time in milliseconds.
    private static DateTimeOffset MadeAt(string id) => DateTimeOffset.FromUnixTimeMilliseconds(Convert.ToInt64(id[..8] + id[9..13], 16));
}
