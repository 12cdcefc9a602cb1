using OrbitalGrains.Agent.Config;
using OrbitalGrains.Agent.Contact;
using OrbitalGrains.Agent.Runs;
using OrbitalGrains.Agent.Sensing;

namespace OrbitalGrains.Agent;

/// <summary>The agent. Its parts take turns on one scheduler, so they share their state without locks.</summary>
internal sealed class AgentHost
{
    private static readonly TimeSpan FirstContactTakes = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LastWordsTake = TimeSpan.FromSeconds(5);

    private readonly IServiceLink _link;
    private readonly AgentLog _log;
    private readonly HealthMonitor _health;
    private readonly Holdings _holdings;
    private readonly Transitions _transitions;
    private readonly Dispatcher _dispatcher;
    private readonly Heartbeat _heartbeat;
    private bool _hasPulled;

    /// <param name="clock">The mission's clock is tied to it.</param>
    public AgentHost(AgentConfig config, IServiceLink link, TimeProvider clock, Action<string> tell)
    {
        (_link, _log) = (link, new AgentLog(tell));
        _health = new HealthMonitor(config, _log);
        _holdings = new Holdings(config, clock, _log);
        _transitions = new Transitions(config, _log);
        _dispatcher = new Dispatcher(config, _holdings, _health, new Fetcher(link, _log), _log);
        _heartbeat = new Heartbeat(config, link, _health, _transitions, () => _dispatcher.IsHandingOver, _log);
    }

    /// <summary>Works until it is told to stop, and then departs in order.</summary>
    /// <exception cref="IOException">Its state or its health cannot be read, or its state cannot be written.</exception>
    /// <exception cref="LinkException">The service refuses its registration.</exception>
    public Task RunAsync(CancellationToken stop) => Task.Factory.StartNew(
        () => WorkAsync(stop),
        CancellationToken.None,
        TaskCreationOptions.None,
        new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler).Unwrap();

    private static async Task EndAsync(Task loop)
    {
        try
        {
            await loop;
        }
        catch (OperationCanceledException)
        {
            // That is how a loop ends.
        }
    }

    private async Task WorkAsync(CancellationToken stop)
    {
        await _holdings.LoadAsync();
        if (await _health.ReadAsync(stop) is { } fault)
        {
            throw new IOException(fault);
        }

        // Beats and reports go on while the handlers stop.
        using var working = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var talking = new CancellationTokenSource();
        Task[] talk = [_heartbeat.RunAsync(talking.Token), new Courier(_link, _holdings, _log).RunAsync(talking.Token)];
        Task[] work = [DispatchAsync(working.Token), PullAsync(working.Token), _health.RunAsync(working.Token)];
        await Task.WhenAny([.. talk, .. work]);

        await working.CancelAsync();
        await Task.WhenAny(Task.WhenAll(work));
        await Pace.WithinAsync(LastWordsTake, () => !_heartbeat.IsInTouch || _holdings.Attempts.All(attempt => attempt.Outbox.Count == 0));
        await talking.CancelAsync();
        await Task.WhenAny(Task.WhenAll([.. talk, _transitions.Hook]));
        await DepartAsync();
        await Task.WhenAll(talk.Concat(work).Select(EndAsync));
    }

    /// <summary>What was saved before a restart may have moved elsewhere since, so the service is asked first if it can be.</summary>
    private async Task DispatchAsync(CancellationToken stop)
    {
        await Pace.WithinAsync(FirstContactTakes, () => _hasPulled || _heartbeat is { HasTried: true, IsInTouch: false });
        stop.ThrowIfCancellationRequested();
        await _dispatcher.RunAsync(stop);
    }

    private async Task PullAsync(CancellationToken stop)
    {
        string? version = null;
        while (true)
        {
            await Pace.UntilAsync(() => _heartbeat.IsRegistered, stop);
            try
            {
                var list = await _link.WorkloadsAsync(version, stop);
                _holdings.Update(list.Workloads);
                (version, _hasPulled) = (list.Version, true);
            }
            catch (LinkException error)
            {
                if (error.Fault == LinkFault.Unregistered)
                {
                    _heartbeat.Forget();
                }

                // The next answer comes at once, and sets the clock right.
                version = null;
                await Task.Delay(Pace.Retry, stop);
            }
        }
    }

    private async Task DepartAsync()
    {
        using var patience = new CancellationTokenSource(LastWordsTake);
        try
        {
            await _link.DepartAsync(patience.Token);
            _log.Tell("Departed.");
        }
        catch (Exception error) when (error is LinkException or OperationCanceledException)
        {
            _log.Tell("Stopped. The service could not be told.");
        }
    }
}
