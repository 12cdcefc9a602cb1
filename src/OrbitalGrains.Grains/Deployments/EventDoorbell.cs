using System.Diagnostics;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Grains.Hosting;
using OrbitalGrains.Planning;
using Orleans.Streams;

namespace OrbitalGrains.Grains.Deployments;

/// <summary>What a stream carries: the newest events of one commit.</summary>
/// <param name="TraceParent">A stream carries no trace by itself.</param>
internal sealed record Ring(IReadOnlyList<RunEvent> Events, string? TraceParent);

/// <summary>Tells listeners that a log has grown. A ring may be lost, repeated or late; the log is the record.</summary>
internal sealed partial class EventDoorbell(IClusterClient cluster, ILogger<EventDoorbell> logger)
{
    /// <summary>The streams, one for each key, that tell a grain to fetch its mail.</summary>
    public const string MailStreams = "mail";

    // A listener reads a larger commit from the log, so streams never hold much.
    private const int MaxEventsInRing = 200;
    private const int MaxRingsWaiting = 32;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>Publishes events that are already in the log. It never throws.</summary>
    public async Task RingAsync(IGrainBase grain, string key, IReadOnlyList<RunEvent> events)
    {
        if (events.Count > 0)
        {
            using var span = Tracing.Continue(null, "events publish", ActivityKind.Producer);
            var ring = new Ring([.. events.TakeLast(MaxEventsInRing)], Tracing.TraceParent);
            await TryAsync(key, () => StreamOf(grain.GetStreamProvider(SiloSetup.StreamProvider), key).OnNextAsync(ring));
        }
    }

    /// <summary>Tells the grain with this key that the log has mail for it, as of a seq. It never throws.</summary>
    public Task RingForMailAsync(IGrainBase grain, string key, long seq) =>
        TryAsync(key, () => grain.GetStreamProvider(SiloSetup.StreamProvider).GetStream<long>(MailStreams, key).OnNextAsync(seq));

    /// <summary>Listens until the result is disposed. Where the stream cannot be had, the result hears nothing.</summary>
    public async Task<Listener> ListenAsync(string key)
    {
        var rings = Channel.CreateBounded<Ring>(
            new BoundedChannelOptions(MaxRingsWaiting) { FullMode = BoundedChannelFullMode.DropOldest });
        var subscribing = SubscribeAsync();
        await TryAsync(key, () => subscribing);
        return new Listener(rings.Reader, () => TryAsync(key, async () => await (await subscribing).UnsubscribeAsync()));

        async Task<StreamSubscriptionHandle<Ring>> SubscribeAsync() =>
            await StreamOf(cluster.GetStreamProvider(SiloSetup.StreamProvider), key)
                .SubscribeAsync((Ring ring, StreamSequenceToken? _) => rings.Writer.WriteAsync(ring).AsTask());
    }

    private static IAsyncStream<Ring> StreamOf(IStreamProvider provider, string key) => provider.GetStream<Ring>("events", key);

    private async Task TryAsync(string key, Func<Task> action)
    {
        try
        {
            await action().WaitAsync(Patience);
        }
        catch (Exception error)
        {
            LogStreamFailed(error, key);
        }
    }

    [LoggerMessage(LogLevel.Debug, "The event stream of {Key} failed; its listeners fall back on the log")]
    private partial void LogStreamFailed(Exception error, string key);

    internal sealed class Listener(ChannelReader<Ring> rings, Func<Task> stop) : IAsyncDisposable
    {
        /// <returns>The next ring, or null if none comes in time.</returns>
        public async Task<Ring?> NextAsync(TimeSpan within, CancellationToken cancellation)
        {
            using var limited = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            limited.CancelAfter(within);
            try
            {
                return await rings.ReadAsync(limited.Token);
            }
            catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
            {
                return null;
            }
        }

        public ValueTask DisposeAsync() => new(stop());
    }
}
