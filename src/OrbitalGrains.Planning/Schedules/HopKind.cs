namespace OrbitalGrains.Planning.Schedules;

/// <summary>The link that a hop takes.</summary>
public enum HopKind
{
    /// <summary>An inter-satellite link.</summary>
    Isl,

    /// <summary>From a satellite to a ground station.</summary>
    Downlink,

    /// <summary>From a ground station to a satellite.</summary>
    Uplink,
}
