using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Hosting;

namespace OrbitalGrains.Grains.Deployments;

internal sealed class UnfinishedRunWaker(
    DeploymentIndex index, DeploymentService deployments, IHostApplicationLifetime lifetime, ILogger<UnfinishedRunWaker> logger)
    : StartupWaker("deployment", lifetime, logger)
{
    protected override IAsyncEnumerable<(string Id, Func<Task> WakeAsync)> SleepersAsync(CancellationToken cancellation) =>
        index.UnfinishedAsync(cancellation).Select(ticket => (ticket.Id, (Func<Task>)(() => deployments.WakeAsync(ticket))));
}
