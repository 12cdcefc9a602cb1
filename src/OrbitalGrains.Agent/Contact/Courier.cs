using System.Diagnostics;
using OrbitalGrains.Agent.Files;
using OrbitalGrains.Agent.Runs;
using OrbitalGrains.Agent.Steps;
using OrbitalGrains.Execution.Live;

namespace OrbitalGrains.Agent.Contact;

/// <summary>Sends what the attempts have spooled, oldest first. Only a long upload is overtaken, by what does not need it.</summary>
internal sealed class Courier(IServiceLink link, Holdings holdings, AgentLog log)
{
    private static readonly TimeSpan LongUpload = TimeSpan.FromSeconds(1);

    private readonly Dictionary<Attempt, Task> _sending = [];

    // Kept through retries, since it takes a reading of every byte.
    private readonly Dictionary<long, BundleManifest> _manifests = [];
    private Stopwatch? _sinceFailure;

    public async Task RunAsync(CancellationToken stop)
    {
        while (true)
        {
            foreach (var (attempt, sent) in _sending.Where(pair => pair.Value.IsCompleted).ToList())
            {
                _sending.Remove(attempt);
                await sent;
            }

            var next = _sinceFailure?.Elapsed < Pace.Retry ? null
                : holdings.Attempts.Where(IsReady).MinBy(attempt => attempt.Outbox[0].Order);
            if (next is null)
            {
                await Task.Delay(Pace.Tick, stop);
                continue;
            }

            var parcel = next.Outbox[0];
            var sending = _sending[next] = SendAsync(next, parcel, stop);
            await Task.WhenAny(sending, parcel.Bundle is null ? sending : Task.Delay(LongUpload, stop));
        }
    }

    private bool IsReady(Attempt attempt) =>
        attempt.Outbox.Count > 0 && !_sending.ContainsKey(attempt)
        && attempt.Work.Inputs.All(input => attempt.Run.Find(input.Bundle) is not { Outbox.Count: > 0 });

    private async Task SendAsync(Attempt attempt, Parcel parcel, CancellationToken stop)
    {
        using var span = attempt.StartSpan("send");
        try
        {
            if (parcel.Bundle is { } name)
            {
                await SignOfLife.SendWhileAsync(StoreAsync(attempt, parcel.Order, name, stop), link, attempt.Run, attempt.Work, stop);
            }

            if (parcel.Report is { } report && attempt.Outbox.Contains(parcel))
            {
                await link.ReportAsync(attempt.Run.Workload, report, stop);
            }

            attempt.Remove(parcel);
        }
        catch (LinkException error) when (error.Fault is LinkFault.OutOfTouch or LinkFault.Unregistered or LinkFault.Damaged)
        {
            _sinceFailure = Stopwatch.StartNew();
            if (error.Fault != LinkFault.Damaged)
            {
                return;
            }

            log.Tell($"{attempt}: its {parcel.Bundle} is sent again. {error.Message}");
        }
        catch (LinkException error) when (error.Fault == LinkFault.Refused && parcel.Bundle != BundleRef.Log)
        {
            // A parcel that was withdrawn on its way speaks for nothing that is still here.
            if (attempt.Outbox.Contains(parcel))
            {
                attempt.Run.Discard(attempt, error.Message);
            }
        }
        catch (Exception error) when (error is LinkException || MachineFault.Explains(error))
        {
            if (attempt.Outbox.Contains(parcel))
            {
                log.Tell($"{attempt}: its {parcel.Bundle ?? parcel.Report!.Type} cannot be sent. {error.Message}");
                attempt.Remove(parcel);
                if (parcel.Bundle == BundleRef.Output)
                {
                    attempt.Run.Fail(attempt, $"its output cannot be sent: {error.Message}");
                }
            }
        }

        _manifests.Remove(parcel.Order);
    }

    private async Task StoreAsync(Attempt attempt, long order, string name, CancellationToken stop)
    {
        var folder = attempt.BundlePath(name);
        if (!_manifests.TryGetValue(order, out var manifest))
        {
            manifest = _manifests[order] = await BundleFolder.DescribeAsync(folder, stop);
        }

        if (manifest.Files.Count > 0)
        {
            await link.StoreAsync(attempt.Run.Workload, new(attempt.Work.StepId, attempt.Work.Attempt, name), manifest, folder, stop);
        }
    }
}
