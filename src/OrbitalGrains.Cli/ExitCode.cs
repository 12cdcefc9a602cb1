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

/// <summary>Ends a command with a message that its user can act on.</summary>
internal sealed class CommandException(ExitCode exitCode, string message) : Exception(message)
{
    public ExitCode ExitCode { get; } = exitCode;

    public static CommandException BadInput(string message) => new(ExitCode.BadInput, message);

    public static CommandException Failure(string message) => new(ExitCode.Failure, message);
}
