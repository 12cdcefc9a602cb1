using Microsoft.Extensions.Hosting;

namespace OrbitalGrains.Grains.Recovery;

/// <summary>Tells when grains may have been left asleep with work to do: a silo has gone, or storage is back.</summary>
internal sealed class Upheavals(IClusterMembershipService membership, StorageWatch storage) : BackgroundService
{
    private TaskCompletionSource _next = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Completes at the first one after it was read.</summary>
    public Task Next => Volatile.Read(ref _next).Task;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        storage.Returned += Announce;
        var before = membership.CurrentSnapshot;
        await foreach (var now in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            if (before.Members.Values.Any(silo => silo.Status != SiloStatus.Dead && now.GetSiloStatus(silo.SiloAddress) == SiloStatus.Dead))
            {
                Announce();
            }

            before = now;
        }
    }

    private void Announce() => Interlocked.Exchange(ref _next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
}
