using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Lifecycle;

internal enum Trouble
{
    /// <summary>It reports ERROR or SAFE.</summary>
    Error,
    Timeout,
    Departure,
}

internal enum Reaction
{
    Note,
    Warning,
    Interrupt,
}

/// <summary>What the role of a satellite in trouble tells the others to do.</summary>
internal static class Roles
{
    public static Reaction ReactionTo(this Role role, Trouble trouble) => (role, trouble) switch
    {
        (Role.Essential, _) => Reaction.Interrupt,
        (_, Trouble.Departure) => Reaction.Note,
        (Role.Dynamic, _) => Reaction.Interrupt,
        _ => Reaction.Warning,
    };

    public static bool Degrades(this Role role) => role != Role.None;

    public static bool Interrupts(this Announcement news) =>
        news.Trouble is { } trouble && news.Role.ReactionTo(trouble) == Reaction.Interrupt;

    public static string Word(this Role role) => Json.Word(role).ToUpperInvariant();

    /// <summary>The trouble as a failover's reason.</summary>
    public static string Reason(this Trouble trouble) => trouble switch
    {
        Trouble.Error => "satellite_error",
        Trouble.Timeout => "heartbeat_timeout",
        _ => "departed",
    };
}
