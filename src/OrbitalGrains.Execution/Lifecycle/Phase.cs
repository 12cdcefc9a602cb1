using OrbitalGrains.Planning;

namespace OrbitalGrains.Execution.Lifecycle;

/// <summary>A satellite's steady states, then its transitions.</summary>
internal enum Phase
{
    New,
    Init,
    Orbit,
    Run,
    Safe,
    Error,
    Initializing,
    Launching,
    Landing,
    Starting,
    Stopping,
    Reconfiguring,
    Interrupting,
}

internal enum LifecycleCommand
{
    Initialize,
    Launch,
    Land,
    Start,
    Stop,
    Reconfigure,
}

internal static class Phases
{
    public static bool IsSteady(this Phase phase) => phase <= Phase.Error;

    /// <summary>As the API spells it: a steady state in upper case, a transition in lower case.</summary>
    public static string Word(this Phase phase) => phase.IsSteady() ? Json.Word(phase).ToUpperInvariant() : Json.Word(phase);
}
