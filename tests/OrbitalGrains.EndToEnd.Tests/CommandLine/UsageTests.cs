using System.CommandLine;
using System.Text.RegularExpressions;
using OrbitalGrains.Cli;
using OrbitalGrains.Cli.Usage;

namespace OrbitalGrains.EndToEnd.Tests.CommandLine;

public sealed class UsageTests
{
    private static readonly Command Root = CommandTree.Create();

    [Fact]
    public void Every_command_has_help_with_examples_that_parse() => Assert.All(PathsBelow(Root, []), path =>
    {
        using var output = new StringWriter();
        var parsed = Root.Parse([.. path, "--help"]);
        Assert.Null(Misuse.Of(parsed));
        Assert.Equal(0, parsed.Invoke(new InvocationConfiguration { Output = output }));

        var command = parsed.CommandResult.Command;
        Assert.All(command.Options.Concat<Symbol>(command.Arguments).Append(command), part => Assert.NotEmpty(part.Description ?? ""));
        var examples = Regex.Matches(output.ToString().Split("Examples:")[1], @"orbital ([^|>\r\n]+)")
            .Select(found => found.Groups[1].Value);
        Assert.Contains(examples, example => example.StartsWith(string.Join(' ', path), StringComparison.Ordinal));
        Assert.All(examples, example => Assert.Null(Misuse.Of(Root.Parse(example))));
    });

    [Theory]
    [InlineData("lsit", "\"lsit\" is not a command; the nearest is list.")]
    [InlineData("keys", "Name a command first: create, list, revoke.")]
    [InlineData("submit --wach job.json", "\"--wach\" is not an option; the nearest is --watch.")]
    [InlineData("list --kye=secret", "\"--kye\" is not an option; the nearest is --key.")]
    [InlineData("list --limit few", "'few' for option '--limit': it must be a whole number")]
    [InlineData("fleet delete", "fleet delete --help' shows the usage.")]
    public void A_slip_is_named(string line, string told) => Assert.Contains(told, Misuse.Of(Root.Parse(line))?.Message);

    private static IEnumerable<string[]> PathsBelow(Command command, string[] path) =>
        command.Subcommands.SelectMany(inner => PathsBelow(inner, [.. path, inner.Name])).Prepend(path);
}
