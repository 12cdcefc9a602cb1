using System.Diagnostics;
using OrbitalGrains.Agent.Config;
using OrbitalGrains.Agent.Sensing;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Satellites;

namespace OrbitalGrains.Agent.Contact;

/// <summary>Registers, and beats: at 80% of the interval, and at once when there is news.</summary>
/// <param name="isHandingOver">Whether a step that an ailment has stopped still has its checkpoint to send.</param>
internal sealed class Heartbeat(
    AgentConfig config, IServiceLink link, HealthMonitor health, Transitions transitions, Func<bool> isHandingOver, AgentLog log)
{
    private static readonly TimeSpan HandOverTakes = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan HurriedEvery = TimeSpan.FromSeconds(1);

    private TimeSpan _serviceInterval = TimeSpan.FromSeconds(1);
    private (Ailment? Ailment, bool IsEligible) _told;
    private Stopwatch? _ailing;

    public bool IsRegistered { get; private set; }

    public bool IsInTouch { get; private set; }

    /// <summary>Whether the first call has had its outcome, good or bad.</summary>
    public bool HasTried { get; private set; }

    /// <exception cref="LinkException">The service will never take this agent.</exception>
    public async Task RunAsync(CancellationToken stop)
    {
        while (true)
        {
            var since = Stopwatch.StartNew();
            var promised = await TryBeatAsync(stop);
            (HasTried, IsInTouch) = (true, promised is not null);
            var next = promised is { } interval
                ? new[] { interval, _serviceInterval, transitions.IsAwaited ? HurriedEvery : interval }.Min() * 0.8
                : Pace.Retry;
            while (since.Elapsed < next && !(IsInTouch && HasNews()))
            {
                await Task.Delay(Pace.Tick, stop);
            }
        }
    }

    /// <summary>Another call has found that the service does not know this agent.</summary>
    public void Forget() => IsRegistered = false;

    private bool HasNews() =>
        !IsRegistered || transitions.News is not null || (_told != (health.Ailment, health.IsEligible) && !IsHoldingBack());

    /// <summary>The beat that tells of an ailment fails the step over, so it gives a checkpoint a moment to go first.</summary>
    private bool IsHoldingBack()
    {
        _ailing = health.Ailment is null ? null : _ailing ?? Stopwatch.StartNew();
        return _told.Ailment is null && _ailing?.Elapsed < config.StopGrace + HandOverTakes && isHandingOver();
    }

    /// <returns>The interval that the beat promised; null if it did not get through.</returns>
    private async Task<TimeSpan?> TryBeatAsync(CancellationToken stop)
    {
        try
        {
            if (!IsRegistered)
            {
                await RegisterAsync(stop);
            }

            var (reading, standing) = IsHoldingBack() ? (Reading.None, _told) : (health.Reading, (health.Ailment, health.IsEligible));
            var (state, interval) = (transitions.News, config.Heartbeat ?? _serviceInterval);
            var answer = await link.BeatAsync(new Beat(config.AgentId, reading, state, interval.TotalSeconds), stop);
            (_told, _serviceInterval) = (standing, TimeSpan.FromMilliseconds(answer.IntervalMs));
            transitions.Hear(state, answer, stop);
            log.Trouble(this, null, "In touch again.");
            return interval;
        }
        catch (LinkException error) when (error.Fault != LinkFault.Invalid || IsRegistered)
        {
            IsRegistered &= error.Fault != LinkFault.Unregistered;
            log.Trouble(this, $"Out of touch. {error.Message}");
            return null;
        }
    }

    private async Task RegisterAsync(CancellationToken stop)
    {
        var version = typeof(Heartbeat).Assembly.GetName().Version!.ToString(3);
        var answer = await link.RegisterAsync(new(config.AgentId, version, [.. config.Handlers.Keys], config.Hooks.Count > 0), stop);
        (IsRegistered, _serviceInterval) = (true, TimeSpan.FromMilliseconds(answer.IntervalMs));
        log.Tell($"Registered as {answer.Id}, for {answer.SatelliteId}. {string.Join(' ', answer.Warnings.Select(w => w.Message))}");
    }
}
