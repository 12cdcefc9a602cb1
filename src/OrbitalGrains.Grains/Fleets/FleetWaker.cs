using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Recovery;

namespace OrbitalGrains.Grains.Fleets;

internal sealed class FleetWaker(
    FleetIndex index, IGrainFactory grains, IHostApplicationLifetime lifetime, Upheavals upheavals, ILogger<FleetWaker> logger)
    : Waker("fleet", lifetime, upheavals, logger)
{
    protected override IAsyncEnumerable<(string Id, Func<Task> WakeAsync)> SleepersAsync(CancellationToken cancellation) =>
        index.KeysAsync(null, cancellation).Select(key => (key, (Func<Task>)grains.GetGrain<IFleetGrain>(key).WakeAsync));
}
