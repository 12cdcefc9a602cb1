using System.CommandLine;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Cli.Usage;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Cli;

/// <summary>What all commands share: signals, and how a failure becomes a message and an exit code.</summary>
internal static class Commands
{
    public static Option<bool> Json { get; } = new("--json") { Description = "Print one JSON object, for scripts." };

    public static async Task<int> InvokeAsync(Command root, string[] args)
    {
        // With response files on, a value such as @step+30 would be taken for a file's name.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (Misuse.Of(parsed) is { } misuse)
        {
            return (int)Report(misuse, args.Contains(Json.Name));
        }

        using var signals = new StopSignals();
        return await parsed.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null }, signals.Token);
    }

    public static Command Doing(this Command command, Func<ParseResult, CancellationToken, Task<ExitCode>> action)
    {
        command.SetAction(async (parsed, cancellation) =>
        {
            try
            {
                return (int)await action(parsed, cancellation);
            }
            catch (Exception error)
            {
                var stopped = error is OperationCanceledException && cancellation.IsCancellationRequested;
                return (int)Report(
                    stopped ? new CommandException(ExitCode.Unfinished, "Stopped by a signal.") : error, parsed.GetValue(Json));
            }
        });
        return command;
    }

    /// <summary>Prints an answer as JSON if that was asked for, and else in words.</summary>
    public static ExitCode Print<T>(this ParseResult parsed, T answer, Action<T> tell)
    {
        (parsed.GetValue(Json) ? Screen.WriteJson : tell)(answer);
        return ExitCode.Success;
    }

    private static ExitCode Report(Exception error, bool asJson)
    {
        var (exitCode, told) = error switch
        {
            CommandException command => (command.ExitCode, command.Error),
            RequestException request => (ExitCode.BadInput, ApiError.Of(request)),
            PlanningException planning => (ExitCode.NoPlan, ApiError.Of(planning)),
            IOException or UnauthorizedAccessException => (ExitCode.Failure, new ApiError("failure", error.Message)),
            _ => (ExitCode.Failure, new ApiError("internal_error", $"This should not happen; please report it.\n{error}")),
        };
        Screen.Error.Notice(exitCode == ExitCode.NoPlan ? "no plan" : "error", Tone.Bad, told.Message);
        if (asJson)
        {
            Screen.WriteJson(new { Error = told });
        }

        return exitCode;
    }
}
