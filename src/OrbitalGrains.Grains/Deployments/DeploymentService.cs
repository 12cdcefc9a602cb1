using System.Runtime.CompilerServices;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Erasure;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Deployments;

internal sealed record DeploymentPage(IReadOnlyList<RunView> Deployments, long Total, long Offset, int Limit);

/// <summary>Deployments, for the gateway and the command line alike. A null result means that there is no such deployment.</summary>
internal sealed class DeploymentService(IGrainFactory grains, DeploymentIndex index, EventDoorbell doorbell, TimeProvider clock)
{
    private static readonly TimeSpan LookAtLogEvery = TimeSpan.FromSeconds(1);

    /// <summary>Starts a run of a stored plan.</summary>
    /// <param name="idempotencyKey">The same order with the same key gives the same run. Another order with that key is refused.</param>
    /// <exception cref="PlanDeletedException">The plan is no longer there.</exception>
    public async Task<RunAnswer> CreateAsync(Tenant tenant, DeploymentOrder order, string? idempotencyKey, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        var ticket = await index.ClaimAsync(new(tenant, Guid.CreateVersion7(now).ToString(), now, order, idempotencyKey), cancellation);

        // A caller that hangs up only stops waiting, and so leaves no half of a deployment.
        var answer = await StartAsync(ticket).WaitAsync(cancellation);
        return ticket.Order.IsSameAs(order)
            ? answer
            : answer with { Refusal = $"This Idempotency-Key was used for deployment {ticket.Id}, with another body. Use a new key." };
    }

    /// <summary>Has a run go on, and starts one whose order was taken just before a crash.</summary>
    public async Task WakeAsync(DeploymentTicket ticket)
    {
        if (await grains.Run(ticket.Tenant, ticket.Id).WakeAsync() is null)
        {
            await StartAsync(ticket);
        }
    }

    public async Task<DeploymentPage> ListAsync(Tenant tenant, long offset, int limit, CancellationToken cancellation)
    {
        var (ids, total) = (new List<string>(), 0L);
        await foreach (var id in index.IdsAsync(tenant, cancellation))
        {
            if (total++ >= offset && ids.Count < limit)
            {
                ids.Add(id);
            }
        }

        var views = await Task.WhenAll(ids.Select(id => grains.Run(tenant, id).ViewAsync(withDetail: false)));
        return new DeploymentPage([.. views.OfType<RunView>()], total, offset, limit);
    }

    public Task<RunView?> ViewAsync(Tenant tenant, string id, bool withDetail = true) => grains.Run(tenant, id).ViewAsync(withDetail);

    public Task<RunCourse?> CourseAsync(Tenant tenant, string id) => grains.Run(tenant, id).CourseAsync();

    public Task<RunAnswer?> CancelAsync(Tenant tenant, string id) => grains.Run(tenant, id).CancelAsync();

    public Task<RunAnswer?> InjectAsync(Tenant tenant, string id, Fault fault) => grains.Run(tenant, id).InjectAsync(fault);

    /// <summary>A resume is never sent twice, so a read first waits out a lost silo.</summary>
    public async Task<RunAnswer?> ResumeAsync(Tenant tenant, string id) =>
        await ViewAsync(tenant, id, withDetail: false) is null ? null : await grains.Run(tenant, id).ResumeAsync();

    public Task<EventPage?> EventsAsync(Tenant tenant, string id, long offset, int limit) =>
        grains.Run(tenant, id).EventsAsync(offset, limit);

    /// <summary>The events after <paramref name="afterSeq"/> as they come, up to the run's last.</summary>
    public async IAsyncEnumerable<RunEvent> FollowAsync(
        Tenant tenant, string id, long afterSeq, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await using var bell = await doorbell.ListenAsync(Keys.Of(tenant, id));
        await foreach (var next in new EventFollower(grains.Run(tenant, id), bell, LookAtLogEvery).AfterAsync(afterSeq, cancellation))
        {
            yield return next;
        }
    }

    private async Task<RunAnswer> StartAsync(DeploymentTicket ticket)
    {
        await index.AddAsync(ticket);
        var keeper = grains.KeeperOf(ticket.Tenant, ticket.Order.PlanId);
        if (!await keeper.HoldAsync(ticket))
        {
            await index.UnclaimAsync(ticket);
            await index.RemoveAsync(ticket);
            throw new PlanDeletedException(ticket.Order.PlanId);
        }

        var answer = await grains.Run(ticket.Tenant, ticket.Id).DeployAsync(ticket.Order);
        if (answer.IsTurnedAway)
        {
            await keeper.ReleaseAsync(ticket.Id);
            await index.RemoveAsync(ticket);
        }
        else if (answer.Run.Status.HasEnded())
        {
            // A repeat of the order has just listed it as unfinished again, and the run tidies up when it is woken.
            await grains.Run(ticket.Tenant, ticket.Id).WakeAsync();
        }

        return answer;
    }
}
