namespace OrbitalGrains.Execution.Runs;

internal enum RunStatus
{
    Pending,
    Running,
    Interrupted,
    Completed,
    Partial,
    Failed,
    Cancelled,
}

internal static class RunStatuses
{
    public static bool HasEnded(this RunStatus status) => status >= RunStatus.Completed;
}
