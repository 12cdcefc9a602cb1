using OrbitalGrains.Agent.Contact;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Agent.Runs;

/// <summary>Downloads inputs and checkpoints as soon as they have arrived, so that they are on board when the link is lost.</summary>
internal sealed class Fetcher(IServiceLink link, AgentLog log)
{
    private const int MostAtOnce = 4;

    private readonly HashSet<(HeldRun Run, BundleRef Bundle)> _fetching = [];

    public bool IsFetching(HeldRun run) => _fetching.Any(fetch => fetch.Run == run);

    public void Want(HeldRun run, StepWork user, BundleRef bundle, CancellationToken stop)
    {
        if (_fetching.Count < MostAtOnce && _fetching.Add((run, bundle)))
        {
            _ = FetchAsync(run, user, bundle, stop);
        }
    }

    private async Task FetchAsync(HeldRun run, StepWork user, BundleRef bundle, CancellationToken stop)
    {
        try
        {
            await SignOfLife.SendWhileAsync(link.FetchAsync(run.Workload, bundle, run.FetchedPath(bundle), stop), link, run, user, stop);
            log.Trouble(bundle, null);
        }
        catch (Exception error) when (error is LinkException || MachineFault.Explains(error))
        {
            log.Trouble(bundle, $"The {bundle.Name} of step {Wording.Quote(bundle.StepId)} cannot be fetched yet. {error.Message}");
            await Task.Delay(Pace.Retry, stop);
        }
        finally
        {
            _fetching.Remove((run, bundle));
        }
    }
}
