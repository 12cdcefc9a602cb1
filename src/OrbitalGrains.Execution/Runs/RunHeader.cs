namespace OrbitalGrains.Execution.Runs;

/// <summary>The part of a run's state that does not grow with its job.</summary>
internal sealed record RunHeader
{
    public RunStatus Status { get; init; }

    public double NowS { get; init; }

    public long EventCount { get; init; }

    public bool Degraded { get; init; }

    /// <summary>How often it has been replanned.</summary>
    public int Revision { get; init; }

    /// <summary>How many of those replans were made since the clock last moved.</summary>
    public int RevisionsThisInstant { get; init; }

    public double PlannedEndS { get; init; }

    /// <summary>The plan in force has steps that wait for a satellite to recover, so better health is a reason to replan.</summary>
    public bool WaitsForRecovery { get; init; }

    /// <summary>Set while a replan is due. All that happens at one instant shares one.</summary>
    public string? ReplanReason { get; init; }

    /// <summary>Set while the members have gone to SAFE and their work is yet to be stopped.</summary>
    public string? InterruptReason { get; init; }

    /// <summary>With the clock moved on to a time, if that is later.</summary>
    public RunHeader At(double timeS) => timeS > NowS ? this with { NowS = timeS, RevisionsThisInstant = 0 } : this;
}
