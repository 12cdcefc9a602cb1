namespace OrbitalGrains.Cli;

internal enum ExitCode
{
    Success = 0,

    /// <summary>Something unexpected, or something that the machine lacks.</summary>
    Failure = 1,
    BadInput = 2,
    NoPlan = 3,

    /// <summary>The run was partial, failed, interrupted or stopped.</summary>
    Unfinished = 4,
}
