using OrbitalGrains.Agent.Config;
using OrbitalGrains.Agent.Files;
using OrbitalGrains.Agent.Processes;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Lifecycle;

namespace OrbitalGrains.Agent.Contact;

/// <summary>Follows the satellite's state in the answers to its beats, and carries transitions out with the config's hooks.</summary>
internal sealed class Transitions(AgentConfig config, AgentLog log)
{
    /// <summary>Null until the service has told it.</summary>
    public Phase? State { get; private set; }

    /// <summary>The state that the next beat has to tell.</summary>
    public Phase? News { get; private set; }

    /// <summary>A run may be waiting for its hooks, and only a beat's answer can tell it which is next.</summary>
    public bool IsAwaited => config.Hooks.Count > 0 && State is not (Phase.Run or Phase.Error);

    public Task Hook { get; private set; } = Task.CompletedTask;

    /// <param name="told">The state that the beat told.</param>
    public void Hear(Phase? told, BeatAnswer answer, CancellationToken stop)
    {
        News = News == told ? null : News;
        if (!Enum.TryParse<Phase>(answer.State, ignoreCase: true, out var state))
        {
            return;
        }

        if (state != State)
        {
            log.Tell($"State: {state.Word()}.");
        }

        var isInterrupt = state == Phase.Safe && State is not (null or Phase.Safe);
        State = state;
        if (config.Hooks.Count == 0 || News is not null)
        {
            return;
        }

        if (isInterrupt)
        {
            Hook = InterruptAsync(Hook, stop);
        }
        else if (Hook.IsCompleted && !state.IsSteady() && Enum.TryParse<Phase>(answer.WantedState, ignoreCase: true, out var wanted))
        {
            Hook = CarryOutAsync(state, wanted, stop);
        }
    }

    private async Task CarryOutAsync(Phase transition, Phase wanted, CancellationToken stop)
    {
        // Told first, so that the arrival is news even where it is the state that was left.
        News = transition;
        var succeeded = await RunHookAsync(transition, stop);
        await Pace.UntilAsync(() => News is null, stop);
        News = succeeded ? wanted : Phase.Error;
    }

    private async Task InterruptAsync(Task earlier, CancellationToken stop)
    {
        await earlier;
        if (!await RunHookAsync(Phase.Interrupting, stop))
        {
            News = Phase.Error;
        }
    }

    private async Task<bool> RunHookAsync(Phase transition, CancellationToken stop)
    {
        if (!config.Hooks.TryGetValue(transition, out var command))
        {
            return true;
        }

        var logPath = Path.Combine(config.StateFolder, "hooks.log");
        var variables = new Dictionary<string, string> { ["SATELLITE_ID"] = config.SatelliteId, ["TRANSITION"] = transition.Word() };
        string? failure;
        try
        {
            LogFile.Trim(logPath);
            var launch = new Launch(command, config.StateFolder, logPath, variables)
            {
                Timeout = config.HookTimeout,
                Grace = config.StopGrace,
            };
            failure = await launch.RunAsync(stop);
        }
        catch (Exception error) when (MachineFault.Explains(error))
        {
            failure = $"could not be run: {error.Message}";
        }

        if (failure is not null)
        {
            log.Tell($"The hook for {transition.Word()} {failure}. Its output is in {logPath}.");
        }

        return failure is null;
    }
}
