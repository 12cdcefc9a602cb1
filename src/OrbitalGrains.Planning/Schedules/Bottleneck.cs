namespace OrbitalGrains.Planning.Schedules;

/// <summary>What the time on a critical path goes to.</summary>
public enum Bottleneck
{
    /// <summary>Steps that run on board.</summary>
    OnboardCompute,

    /// <summary>Steps that run on the ground.</summary>
    GroundCompute,

    /// <summary>Waiting for another step to leave the processor.</summary>
    BusyProcessor,

    /// <summary>Sending data.</summary>
    Transfer,

    /// <summary>Waiting for a link or a ground pass to send data over.</summary>
    LinkWait,

    /// <summary>Waiting for a target to come into view.</summary>
    TargetWait,

    /// <summary>Waiting for an eclipse with time and energy enough.</summary>
    EclipseWait,

    /// <summary>Waiting for a window with time enough.</summary>
    WindowWait,

    /// <summary>A pass step waiting for ground passes.</summary>
    PassWait,

    /// <summary>Waiting for a margin of battery, heat or storage.</summary>
    BusLimits,
}
