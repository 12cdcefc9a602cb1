using System.CommandLine;
using System.Text.RegularExpressions;
using OrbitalGrains.Cli;
using OrbitalGrains.Cli.Usage;

namespace OrbitalGrains.EndToEnd.Tests.Manual;

/// <summary>Checks the <c>orbital</c> commands that are shown and not run, with the command's own parser.</summary>
internal static partial class CommandLines
{
    private static readonly Command Root = CommandTree.Create();

    public static IEnumerable<string> FaultsIn(Page page) =>
        page.Listings.Where(listing => listing is { IsCommands: true, IsRun: false }).SelectMany(listing => Find(listing.Text))
            .Select(words => Misuse.Of(Root.Parse(words)) is { } misuse ? $"{string.Join(' ', words)}: {misuse.Message}" : null)
            .Concat(page.CodeInProse.SelectMany(Find).Select(UnknownIn))
            .OfType<string>();

    public static bool Serves(Listing listing) =>
        listing is { IsCommands: true, IsRun: true } && Find(listing.Text).Any(words => words is ["serve", ..]);

    private static IEnumerable<string[]> Find(string script) => Invocation().Matches(script.Replace("\\\n", " ", StringComparison.Ordinal))
        .Select(call => call.Groups["word"].Captures.Select(word => word.Value.Trim('"', '\'')).ToArray());

    /// <summary>Prose may leave out what a command requires, but the commands and options that it names must exist.</summary>
    private static string? UnknownIn(string[] words)
    {
        var command = Root.Parse(words).CommandResult.Command;
        var options = command.Options.Concat(Root.Options).SelectMany(option => option.Aliases.Append(option.Name));
        var unknown = command.Subcommands.Count > 0
            ? words.Skip(command == Root ? 0 : 1).FirstOrDefault(word => char.IsAsciiLetterLower(word[0]))
            : words.Select(word => word.Trim('[', ']')).Where(word => word is ['-', '-', _, ..]).Except(options).FirstOrDefault();
        return unknown is null ? null : $"{string.Join(' ', words)}: there is no {unknown}";
    }

    // The command's name where a command can begin, and its words up to the end of the line, a comment, a pipe or the like.
    [GeneratedRegex(
        """
        (^\s*|[(|&;]\s*)(\w+=\S*\s+)*(orbital|dotnet\ run\ --project\ src/OrbitalGrains\.Cli\ --)
        (\ +(?!\#|\d>)(?<word>("[^"]*"|'[^']*'|\$\([^)]*\)|[^\s"'|&;<>()])+))+
        """,
        RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Invocation();
}
