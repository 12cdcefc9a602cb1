using System.Diagnostics;
using OrbitalGrains.Grains.Telemetry;

namespace OrbitalGrains.Grains.Recovery;

/// <summary>Marks a grain call that does no harm if it arrives twice, and gives the same answer.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class RepeatableAttribute : Attribute;

/// <summary>
/// For calls into the product's grains from outside: sends a repeatable one again while its grain moves to another silo, and gives up any
/// when storage goes away. Calls between grains pass untouched, since a grain goes on from its own last commit.
/// </summary>
internal sealed class RetryFilter(StorageWatch storage) : IOutgoingGrainCallFilter
{
    // Shorter than Orleans' own timeout, so a call that may still be running is never sent again.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan PatienceWithoutStorage = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    public Task Invoke(IOutgoingGrainCallContext context) =>
        context.InterfaceMethod.Module != typeof(RetryFilter).Module || context.SourceContext?.GrainInstance is IGrainBase
            ? context.Invoke()
            : storage.IsAway ? context.Invoke().WaitAsync(PatienceWithoutStorage)
            : RetryAsync(context, storage.Away);

    private static async Task RetryAsync(IOutgoingGrainCallContext context, CancellationToken away)
    {
        var began = Stopwatch.GetTimestamp();
        var arguments = Enumerable.Range(0, context.Request.GetArgumentCount()).Select(context.Request.GetArgument).ToList();
        while (true)
        {
            try
            {
                await context.Invoke().WaitAsync(away);
                return;
            }
            catch (Exception error) when (Outage.Explains(error) && !away.IsCancellationRequested
                && Stopwatch.GetElapsedTime(began) < Patience && context.InterfaceMethod.IsDefined(typeof(RepeatableAttribute), false))
            {
                Meters.Retries.Add(1);
                await Task.Delay(Pause, away);

                // A grain on this silo is handed the request itself, and Orleans empties it after the call.
                foreach (var (index, argument) in arguments.Index())
                {
                    context.Request.SetArgument(index, argument!);
                }
            }
        }
    }
}
