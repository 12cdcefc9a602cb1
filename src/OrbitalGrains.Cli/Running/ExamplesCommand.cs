using System.CommandLine;
using System.Text;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Cli.Usage;
using OrbitalGrains.Gateway.Examples;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Cli.Running;

internal static class ExamplesCommand
{
    private static readonly Argument<string?> Name =
        new("name") { Description = "The one to print. Without a name, all are listed.", Arity = ArgumentArity.ZeroOrOne };

    public static Command Create() => new Command("examples", "Lists the built-in example requests, or prints one.") { Name, Commands.Json }
        .Doing((parsed, _) => Task.FromResult(parsed.GetValue(Name) is { } name ? Print(name) : List(parsed)))
        .WithExamples("examples", "examples wildfire > job.json", "examples wildfire | orbital run -");

    private static ExitCode List(ParseResult parsed) => parsed.Print(
        new { Examples = ExampleCatalog.All.Select(example => new { example.Name, example.Description }) },
        list =>
        {
            Table.Draw(
                ["NAME", "DESCRIPTION"], list.Examples.Select(each => new Words[] { new(each.Name, Tone.Strong), each.Description }));
            Screen.Error.Line($"To run one: orbital examples {ExampleCatalog.All[0].Name} | orbital run -");
        });

    private static ExitCode Print(string name)
    {
        // In the repository, each is a file.
        var example = ExampleCatalog.Find(Path.GetFileNameWithoutExtension(name.Trim())) ?? throw CommandException.BadInput(
            $"There is no example {Wording.Quote(name)}; the nearest is {Wording.Nearest(name, ExampleCatalog.All.Select(e => e.Name))}. "
            + "'orbital examples' lists them all.");
        Screen.WriteBytes(Encoding.UTF8.GetBytes(example.Json));
        return ExitCode.Success;
    }
}
