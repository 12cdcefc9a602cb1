using System.Text;
using Microsoft.Extensions.Hosting;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Grains.Catalog.Sync;

/// <param name="Downloaded">False where the last download was used again.</param>
internal sealed record SyncResult(string Query, bool Downloaded, DateTime NextDownloadAt, ImportResult Import);

/// <summary>A sync that brought no elements. The catalogue is as it was.</summary>
internal sealed class SyncException(GpOutcome outcome, string message) : Exception(message)
{
    public GpOutcome Outcome { get; } = outcome;
}

/// <summary>Imports from CelesTrak, and asks it each query at most once in two hours, over all silos, tenants and restarts.</summary>
internal sealed class CatalogSync(
    SyncSettings settings,
    CelesTrakClient celesTrak,
    ElementCatalog catalog,
    IGrainFactory grains,
    IDocumentStore documents,
    IHostApplicationLifetime lifetime,
    TimeProvider clock)
{
    /// <exception cref="SyncException">CelesTrak gave no elements, now or when it was last asked.</exception>
    public async Task<SyncResult> SyncAsync(Tenant tenant, GpQuery query, CancellationToken cancellation)
    {
        var cell = CellOf(query.ToString().ToUpperInvariant());
        var (version, last) = await cell.ReadAsync();
        var isDue = !Holds(last);
        var visit = isDue ? await AskAsync(query, cell, version, last) : last!;
        var download = visit is { Outcome: GpOutcome.Downloaded or GpOutcome.NotUpdated, Download: { } name }
            ? await documents.ReadAsync<string>(name, cancellation)
            : null;
        var file = ElementFile.Read(Encoding.UTF8.GetBytes(download ?? throw Failure(visit)));
        var import = await catalog.ImportAsync(tenant, file, cancellation);
        return new SyncResult(query.ToString(), isDue && visit.Outcome == GpOutcome.Downloaded, visit.NextAt.UtcDateTime, import);
    }

    private static SyncException Failure(Visit visit) =>
        new(visit.Outcome,
            $"{visit.Message} The catalogue is as it was. CelesTrak will not be asked again before {Wording.Time(visit.NextAt)}.");

    private bool Holds(Visit? visit) => clock.GetUtcNow() < visit?.NextAt;

    private Cell<Visit> CellOf(string subject) => new(grains, Keys.Shared("celestrak", settings.BaseUrl.AbsoluteUri, subject));

    private async Task<Visit> AskAsync(GpQuery query, Cell<Visit> cell, long version, Visit? last)
    {
        // A refusal is about this address and not about one query, so it holds them all back.
        var refusals = CellOf("refusal");
        var (refusalVersion, refusal) = await refusals.ReadAsync();
        if (Holds(refusal))
        {
            throw Failure(refusal!);
        }

        // The visit is on record before it is made, so that it counts even if this silo dies during it.
        var underWay = $"A download of {query} is under way, or was cut short.";
        var claim = new Visit(clock.GetUtcNow() + SyncSettings.LeastInterval, GpOutcome.Failed, underWay, last?.Download);
        if (!await cell.TryReplaceAsync(version, claim))
        {
            throw Failure(claim);
        }

        // It goes on if the caller hangs up, since CelesTrak will not give the same data twice.
        var reply = await celesTrak.AskAsync(query, lifetime.ApplicationStopping);
        if (reply.Outcome == GpOutcome.Unreachable)
        {
            await cell.TryReplaceAsync(version + 1, last);
            throw new SyncException(reply.Outcome, $"{reply.Message} The catalogue is as it was.");
        }

        var visit = claim with { Outcome = reply.Outcome, Message = reply.Message };
        if (reply.Text is { } text)
        {
            visit = visit with { Download = Keys.Shared("celestrak-download", Guid.NewGuid().ToString("N")) };
            await documents.CreateAsync(visit.Download, text);
        }
        else if (reply.Outcome == GpOutcome.Refused)
        {
            await refusals.TryReplaceAsync(refusalVersion, visit);
        }

        if (await cell.TryReplaceAsync(version + 1, visit) && last?.Download is { } old && old != visit.Download)
        {
            await documents.DeleteAsync(old);
        }

        return visit;
    }

    /// <param name="Download">The document with the text of the last elements that the query gave.</param>
    internal sealed record Visit(DateTimeOffset NextAt, GpOutcome Outcome, string Message, string? Download);
}
