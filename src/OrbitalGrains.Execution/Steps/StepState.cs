namespace OrbitalGrains.Execution.Steps;

/// <summary>The state of one attempt. A step's own state is that of its last attempt.</summary>
internal enum StepState
{
    Pending,
    Executing,
    Completed,

    /// <summary>Its satellite could not go on. A new attempt follows.</summary>
    FailedOver,

    /// <summary>Stopped by an interrupt. A new attempt follows.</summary>
    Interrupted,
    Failed,
    Skipped,
    Cancelled,
}
