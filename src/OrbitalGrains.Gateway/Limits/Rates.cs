using System.Threading.RateLimiting;
using OrbitalGrains.Gateway.Access;
using OrbitalGrains.Grains.Access;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Gateway.Limits;

/// <summary>Counts requests in lanes. A tenant's users, each of its satellites, and each one's heartbeats share nothing.</summary>
internal sealed class Rates(ServiceLimits limits) : IDisposable
{
    private const int BurstS = 5;

    // Twice what the shortest interval gives, and apart from the limits, so that no setting can make a satellite look silent.
    private const int HeartbeatsPerS = 25;

    // Agents on operate keys cannot be told apart, so they share lanes with room for this many.
    private const int SharedLaneScale = 100;

    private readonly PartitionedRateLimiter<Lane> _rate = PartitionedRateLimiter.Create<Lane, Lane>(lane =>
        RateLimitPartition.GetTokenBucketLimiter(lane, lane => new()
        {
            TokenLimit = lane.PerS * BurstS,
            TokensPerPeriod = lane.PerS,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        }));

    private readonly PartitionedRateLimiter<Lane> _open = PartitionedRateLimiter.Create<Lane, Lane>(lane =>
        RateLimitPartition.GetConcurrencyLimiter(lane, lane => new() { PermitLimit = lane.MostOpen }));

    /// <returns>What to dispose of when the request ends.</returns>
    /// <exception cref="BusyException">The lane is full.</exception>
    public IDisposable Enter(ApiKey key, RouteRule rule)
    {
        var (isAgent, isHeartbeat) = (rule.Scope == KeyScope.Agent, rule.Load == Load.Heartbeat);
        var scale = isAgent && key.SatelliteId is null ? SharedLaneScale : 1;
        var (perS, mostOpen) = isHeartbeat ? (HeartbeatsPerS, HeartbeatsPerS * BurstS) : (limits.RequestsPerS, limits.OpenRequests);
        var lane = new Lane(key.Tenant, key.SatelliteId, isAgent, isHeartbeat, scale * perS, scale * mostOpen);

        using var token = _rate.AttemptAcquire(lane);
        if (!token.IsAcquired)
        {
            throw new BusyException(isHeartbeat
                ? $"More than {lane.PerS} heartbeats a second have come. Send them less often."
                : $"More than {lane.PerS} requests a second have come, which is the limit requests_per_s. Try again shortly.");
        }

        return _open.AttemptAcquire(lane) is { IsAcquired: true } place
            ? place
            : throw new BusyException($"{lane.MostOpen} requests and feeds are open, which is the limit open_requests. Close some.");
    }

    public void Dispose()
    {
        _rate.Dispose();
        _open.Dispose();
    }

    private sealed record Lane(Tenant Tenant, string? SatelliteId, bool IsAgent, bool IsHeartbeat, int PerS, int MostOpen);
}
