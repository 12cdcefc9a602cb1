namespace OrbitalGrains.Planning.Schedules;

/// <summary>What the time on a critical path goes to.</summary>
public enum Bottleneck
{
    OnboardCompute,
    GroundCompute,
    BusyProcessor,
    Transfer,
    LinkWait,
    TargetWait,
    EclipseWait,
    WindowWait,
    PassWait,
    BusLimits,
}
