using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Recovery;

namespace OrbitalGrains.Grains.Erasure;

internal sealed class ErasureWaker(Eraser eraser, IHostApplicationLifetime lifetime, Upheavals upheavals, ILogger<ErasureWaker> logger)
    : Waker("deletion", lifetime, upheavals, logger)
{
    protected override IAsyncEnumerable<(string Id, Func<Task> WakeAsync)> SleepersAsync(CancellationToken cancellation) =>
        eraser.UnfinishedAsync(cancellation).Select(ticket => (ticket.Id, (Func<Task>)(() => eraser.FinishAsync(ticket))));
}
