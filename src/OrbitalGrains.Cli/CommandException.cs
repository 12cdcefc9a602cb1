using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Cli;

/// <summary>Ends a command with a message that its user can act on.</summary>
/// <param name="error">What <c>--json</c> prints.</param>
internal class CommandException(ExitCode exitCode, ApiError error) : Exception(error.Message)
{
    public CommandException(ExitCode exitCode, string message)
        : this(exitCode, new ApiError(Json.Word(exitCode), message))
    {
    }

    public ExitCode ExitCode { get; } = exitCode;

    public ApiError Error { get; } = error;

    public static CommandException BadInput(string message) => new(ExitCode.BadInput, message);

    public static CommandException Failure(string message) => new(ExitCode.Failure, message);
}
