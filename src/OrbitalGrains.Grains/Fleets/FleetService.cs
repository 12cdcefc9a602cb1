using System.Runtime.CompilerServices;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Execution.Fleets.Requests;
using OrbitalGrains.Grains.Catalog;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Grains.Fleets;

/// <param name="Clash">Why the fleet is left as it was, and <paramref name="Fleet"/> is null.</param>
internal sealed record AppliedFleet(FleetView? Fleet, string? Clash);

/// <summary>Live fleets, for the gateway and for other grains alike. A null result means that there is no such fleet.</summary>
internal sealed class FleetService(
    IGrainFactory grains, ElementCatalog catalog, FleetIndex index, EventDoorbell doorbell, TimeProvider clock, RequestLimits limits)
{
    // Each round takes a chain of conditions one link further. The limit is for a fleet that never comes to rest.
    private const int MostRoundsToSettle = 100;
    private static readonly TimeSpan LookAtLogEvery = TimeSpan.FromSeconds(1);

    /// <summary>Sets a fleet from its file, in JSON or TOML.</summary>
    /// <exception cref="RequestException">The file has faults.</exception>
    public async Task<AppliedFleet> ApplyAsync(Tenant tenant, string id, ReadOnlyMemory<byte> file, CancellationToken cancellation)
    {
        // Orbits on paper keep the epoch of the first file, so that applying it again moves no satellite.
        var now = clock.GetUtcNow();
        var epoch = (await ReadAsync(tenant, id, withMembers: false))?.CreatedAt ?? now;
        var request = FleetRequest.Read(file.Span, epoch, limits);
        var elements = await catalog.NearestAsync(tenant, request.CatalogNumbers, now, cancellation);
        var (definition, warnings) = request.Resolve(elements.GetValueOrDefault, now);
        return await grains.FleetEditor(tenant, id).DefineAsync(id, now, definition) is { } clash ? new(null, clash)
            : await ReadAsync(tenant, id) is { } fleet ? new(FleetView.Of(fleet) with { Warnings = warnings }, null)
            : new(null, "The fleet was deleted while it was being set.");
    }

    /// <returns>False where there is no such fleet.</returns>
    public Task<bool> DeleteAsync(Tenant tenant, string id) => grains.FleetEditor(tenant, id).DeleteAsync(id);

    /// <summary>Each member's announcement, agent and last reading.</summary>
    public Task<FleetState?> ReadAsync(Tenant tenant, string id, bool withMembers = true) =>
        grains.Fleet(tenant, id).StateAsync(withMembers);

    /// <summary>The members' elements, buses and roles.</summary>
    public Task<FleetDefinition?> DefinitionAsync(Tenant tenant, string id) => grains.Fleet(tenant, id).DefinitionAsync();

    /// <summary>One satellite, whether it is in a fleet or not.</summary>
    public Task<SatelliteSight> SatelliteAsync(Tenant tenant, string satelliteId) =>
        grains.LiveSatellite(tenant, satelliteId).CatchUpAsync();

    public async Task<FleetPage> ListAsync(Tenant tenant, long offset, int limit, CancellationToken cancellation)
    {
        var keys = await index.KeysAsync(tenant, cancellation).ToListAsync(cancellation);
        var fleets = await keys.Skip((int)offset).Take(limit).InBatchesAsync(key => grains.GetGrain<IFleetGrain>(key).StateAsync(false));
        return new([.. fleets.OfType<FleetState>().Select(FleetView.Of)], keys.Count, offset, limit);
    }

    /// <summary>Carries out a command or answers a question, as a user writes it.</summary>
    /// <exception cref="RequestException">The body has faults.</exception>
    public async Task<CommandResult?> CommandAsync(Tenant tenant, string id, ReadOnlyMemory<byte> body)
    {
        if (await ReadAsync(tenant, id) is not { Members: { } members })
        {
            return null;
        }

        var (request, warnings) = CommandRequest.Read(body.Span, members);
        var answers = request.Command is { } command
            ? await CommandAsync(tenant, id, command)
            : [.. request.Members.Select(member => CommandAnswer.Of(members[member].Status.Self))];
        return answers is null ? null : new(request.Word, answers, warnings);
    }

    /// <summary>Logs a command, which gives it to all its satellites at once, and collects their answers.</summary>
    public async Task<IReadOnlyList<CommandAnswer>?> CommandAsync(Tenant tenant, string id, FleetCommand command)
    {
        // What the command finds must not depend on rings that are still under way.
        var fleet = grains.Fleet(tenant, id);
        for (var round = 0; round < MostRoundsToSettle && await fleet.BehindAsync() is { Length: > 0 } behind; round++)
        {
            await behind.InBatchesAsync(member => SatelliteAsync(tenant, member));
        }

        return await fleet.PostAsync(command) is { } posted
            ? await posted.To.InBatchesAsync(member => grains.LiveSatellite(tenant, member).AnswerAsync(posted.Seq))
            : null;
    }

    public Task<EventPage?> EventsAsync(Tenant tenant, string id, long offset, int limit) =>
        grains.Fleet(tenant, id).EventsAsync(offset, limit);

    /// <summary>The events after <paramref name="afterSeq"/> as they come, until the fleet is deleted.</summary>
    public async IAsyncEnumerable<RunEvent> FollowAsync(
        Tenant tenant, string id, long afterSeq, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await using var bell = await doorbell.ListenAsync(FleetKeys.Feed(tenant, id));
        var follower = new EventFollower(grains.Fleet(tenant, id).EventsAsync, _ => Task.FromResult(false), bell, LookAtLogEvery);
        await foreach (var next in follower.AfterAsync(afterSeq, cancellation))
        {
            yield return next;
        }
    }
}
