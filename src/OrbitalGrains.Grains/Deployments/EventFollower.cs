using System.Diagnostics;
using System.Runtime.CompilerServices;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Recovery;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Grains.Deployments;

/// <summary>Reads a log's events as they come, each once and in order, whatever the stream loses, repeats or reorders.</summary>
/// <param name="patience">How long to wait for a ring before looking at the log anyway.</param>
/// <param name="hasEndedBy">Whether no event will ever follow the one with this seq.</param>
internal sealed class EventFollower(
    Func<long, int, Task<EventPage?>> read, Func<long, Task<bool>> hasEndedBy, EventDoorbell.Listener bell, TimeSpan patience)
{
    private const int PageSize = 500;

    public EventFollower(IPlanGrain run, EventDoorbell.Listener bell, TimeSpan patience)
        : this(run.EventsAsync, seq => HasEndedByAsync(run, seq), bell, patience)
    {
    }

    /// <summary>Ends after a run's last event, and at once where there is no such log.</summary>
    public async IAsyncEnumerable<RunEvent> AfterAsync(long seq, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var isBehind = true;
        while (true)
        {
            // Looking at the log is no part of the request's trace, however long the feed stays open.
            Activity.Current = null;
            IReadOnlyList<RunEvent> news;
            if (!isBehind && await bell.NextAsync(patience, cancellation) is { } ring && ring.Events[0].Seq - 1 <= seq)
            {
                using var span = Tracing.Continue(ring.TraceParent, "events receive", ActivityKind.Consumer);
                news = [.. ring.Events.Where(e => e.Seq > seq)];
            }
            else
            {
                if (await ReadAsync(seq, cancellation) is not { } page)
                {
                    yield break;
                }

                news = page.Events;
                isBehind = news.Count > 0 && news[^1].Seq < page.Total;
            }

            foreach (var next in news)
            {
                yield return next;
                if (next.EndsTheRun)
                {
                    yield break;
                }

                seq = next.Seq;
            }
        }
    }

    /// <summary>Waits out a lost silo, or storage that is away.</summary>
    /// <returns>Null where no event will ever follow.</returns>
    private async Task<EventPage?> ReadAsync(long seq, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                var page = await read(seq, PageSize).WaitAsync(cancellation);
                return page is { Events.Count: 0 } && await hasEndedBy(seq).WaitAsync(cancellation) ? null : page;
            }
            catch (Exception error) when (Outage.Explains(error))
            {
                await Task.Delay(patience, cancellation);
            }
        }
    }

    private static async Task<bool> HasEndedByAsync(IPlanGrain run, long seq) =>
        await run.ViewAsync(withDetail: false) is not { } view || (view.Status.HasEnded() && view.EventCount <= seq);
}
