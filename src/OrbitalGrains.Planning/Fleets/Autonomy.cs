namespace OrbitalGrains.Planning.Fleets;

/// <summary>Belongs to the satellite in trouble, and tells the others how to react.</summary>
internal enum Role
{
    Dynamic,
    Essential,
    Transient,
    None,
}

/// <summary>When a satellite can be heard, and so when its silence counts.</summary>
internal enum Contact
{
    Continuous,
    GroundPasses,
}

/// <summary>The transitions that can be made to wait for peers.</summary>
internal enum Transition
{
    Initializing,
    Launching,
    Landing,
    Starting,
    Stopping,
}

/// <summary>The satellite waits in <c>Transition</c> until the peer, given by name or id in any letter case, has finished it.</summary>
internal sealed record Condition(Transition Transition, string Peer);

internal sealed record Autonomy
{
    public const double DefaultConditionTimeoutS = 30;

    public static Autonomy Default { get; } = new();

    public Role Role { get; init; }

    public Contact Contact { get; init; }

    public IReadOnlyList<Condition> Conditions { get; init; } = [];

    public double ConditionTimeoutS { get; init; } = DefaultConditionTimeoutS;
}
