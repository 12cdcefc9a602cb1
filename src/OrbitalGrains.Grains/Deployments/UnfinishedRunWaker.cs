using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Recovery;

namespace OrbitalGrains.Grains.Deployments;

internal sealed class UnfinishedRunWaker(
    DeploymentIndex index, DeploymentService deployments, IHostApplicationLifetime lifetime, Upheavals upheavals,
    ILogger<UnfinishedRunWaker> logger)
    : Waker("deployment", lifetime, upheavals, logger)
{
    // An order whose request failed half way has no grain yet, and so no reminder.
    protected override TimeSpan RoundEvery => TimeSpan.FromMinutes(1);

    protected override IAsyncEnumerable<(string Id, Func<Task> WakeAsync)> SleepersAsync(CancellationToken cancellation) =>
        index.UnfinishedAsync(cancellation).Select(ticket => (ticket.Id, (Func<Task>)(() => deployments.WakeAsync(ticket))));
}
