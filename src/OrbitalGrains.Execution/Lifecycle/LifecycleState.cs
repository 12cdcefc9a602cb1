using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Lifecycle;

/// <param name="Peers">The latest news of the peers that its conditions name, and of those that have interrupted it.</param>
/// <param name="DeadlineS">When the present wait for peers ends in ERROR.</param>
internal sealed record LifecycleState(Announcement Self, Autonomy Autonomy, IReadOnlyList<Announcement> Peers, double? DeadlineS)
{
    /// <summary>The ids of the peers that have finished the transition during this wait, even if they have left that state again.</summary>
    public IReadOnlyList<string> Finished { get; init; } = [];

    /// <summary>The reason of an interrupt that came while the satellite was silent, or between ORBIT and RUN.</summary>
    public string? PendingInterrupt { get; init; }

    /// <summary>Its agent carries transitions out, so that one completes only when the agent says so.</summary>
    public bool AgentActs { get; init; }

    /// <summary>The conditions hold, and the transition now waits for the agent.</summary>
    public bool IsCleared { get; init; }

    public static LifecycleState New(string id, string name, Autonomy autonomy, Presence presence) =>
        new(new(id, name, 0, autonomy.Role, Phase.New, presence, IsInterrupted: false), autonomy, [], null);
}

/// <summary>One change, to be announced at once.</summary>
internal sealed record Change(Announcement Before, Announcement After, string? Reason);

/// <param name="Refusal">Why a command was not carried out.</param>
internal sealed record LifecycleOutcome(LifecycleState State, IReadOnlyList<Change> Changes, string? Refusal = null);
