using OrbitalGrains.Execution.Lifecycle;

namespace OrbitalGrains.Agent.Config;

/// <summary>An agent's own settings. Every path is absolute, and every command is a program followed by its arguments.</summary>
internal sealed record AgentConfig(string SatelliteId, string AgentId, string StateFolder)
{
    public string? ApiKey { get; init; }

    /// <summary>Between SIGTERM and SIGKILL.</summary>
    public TimeSpan StopGrace { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>The interval that each beat promises. Null follows the service's.</summary>
    public TimeSpan? Heartbeat { get; init; }

    public HealthConfig? Health { get; init; }

    public IReadOnlyDictionary<string, string[]> Handlers { get; init; } = new Dictionary<string, string[]>();

    /// <summary>By the transition that each carries out.</summary>
    public IReadOnlyDictionary<Phase, string[]> Hooks { get; init; } = new Dictionary<Phase, string[]>();

    public TimeSpan HookTimeout { get; init; } = TimeSpan.FromSeconds(30);
}

/// <summary>One of <paramref name="File"/> and <paramref name="Command"/> is set.</summary>
internal sealed record HealthConfig(string? File, string[]? Command, TimeSpan Every);
