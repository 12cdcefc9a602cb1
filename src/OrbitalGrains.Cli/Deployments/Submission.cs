using System.Security.Cryptography;
using System.Text.Json;
using OrbitalGrains.Cli.Remote;
using OrbitalGrains.Cli.Running;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Cli.Deployments;

internal sealed record Submitted(string Id, string PlanId, RunMode Mode, RunStatus Status, IReadOnlyList<Warning> Warnings);

/// <summary>Deploys a plan exactly once, however often the order has to be sent.</summary>
/// <param name="request">What the plan has just been made from; null for a plan that was there before.</param>
internal sealed class Submission(ServiceClient service, RunOrder order, string planId, byte[]? request)
{
    /// <param name="once">The user's name for this submission, which makes a repeat of the whole command harmless too.</param>
    public async Task<Submitted> StartAsync(string? once, CancellationToken cancellation)
    {
        var call = Call.Post(Routes.Deployments, order.For(planId)) with { Headers = [("Idempotency-Key", KeyOf(once))] };
        try
        {
            var started = await service.PersistAsync(() => service.AskAsync<Submitted>(call, cancellation), cancellation);
            return started with { Warnings = order.Blame(started.Warnings) };
        }
        catch (CommandException refusal) when (refusal is not OutageException)
        {
            if (request is not null)
            {
                await service.TryDeletePlanAsync(planId, cancellation);
            }

            // The key stands for the request and the settings, so all that can differ from its first use is the new plan's id.
            if (refusal.Error.DeploymentId is not { } earlierId)
            {
                throw new CommandException(refusal.ExitCode, new ApiError(refusal.Error.Code, order.Blame(refusal.Message)));
            }

            var run = await new RemoteRun(service, earlierId).ViewAsync(cancellation);
            return new(run.Id, run.PlanId, run.Mode, run.Status, [new("repeat", "This was submitted before, so no new run has started.")]);
        }
    }

    private string KeyOf(string? once) => once is null
        ? Guid.NewGuid().ToString()
        : Convert.ToHexStringLower(
            SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes<object[]>([once, request ?? (object)planId, order.Block])));
}
