using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Cli.Usage;

internal static partial class Misuse
{
    /// <summary>Says what is wrong with a command line, and where its usage is. Null if nothing is.</summary>
    public static CommandException? Of(ParseResult parsed) => FaultOf(parsed) is { } fault
        ? CommandException.BadInput($"{fault}\n'{PathOf(parsed.CommandResult)} --help' shows the usage.")
        : null;

    private static string? FaultOf(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        List<string> names = [.. command.Subcommands.Select(inner => inner.Name)];
        if (names.Count > 0)
        {
            return parsed.Errors.Count == 0 ? null
                : parsed.UnmatchedTokens is [var word, ..] && !word.StartsWith('-')
                    ? $"{Wording.Quote(word)} is not a command; the nearest is {Wording.Nearest(word, names)}."
                    : $"Name a command first: {Wording.List(names)}.";
        }

        // What follows an unknown option is not repeated: it may be a key.
        return UnknownOption(parsed)?.Split('=')[0] is { } option
            ? $"{Wording.Quote(option)} is not an option; the nearest is {Wording.Nearest(option, command.Options.Select(o => o.Name))}."
            : parsed.Errors.Count > 0 ? string.Join('\n', parsed.Errors.Select(error => WithoutTypeName(error.Message))) : null;
    }

    /// <summary>The parser takes a misspelt option for an argument, where the command has room for one.</summary>
    private static string? UnknownOption(ParseResult parsed) => parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash)
        ? null
        : parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens).FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal));

    private static string WithoutTypeName(string message) => ExpectedType().Replace(message, found => found.Groups["type"].Value switch
    {
        var type when type.Contains("Double", StringComparison.Ordinal) => ": it must be a number",
        var type when type.Contains("Int32", StringComparison.Ordinal) => ": it must be a whole number, and not negative",
        _ => "",
    });

    [GeneratedRegex(" as expected type '(?<type>[^']+)'")]
    private static partial Regex ExpectedType();

    private static string PathOf(CommandResult command) =>
        command.Parent is CommandResult outer ? $"{PathOf(outer)} {command.Command.Name}" : command.Command.Name;
}
