using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.CompilerServices;

namespace OrbitalGrains.Cli.Usage;

/// <summary>Adds examples to what <c>--help</c> prints.</summary>
internal static class Help
{
    private static readonly ConditionalWeakTable<Command, string[]> Examples = [];

    public static Command WithHelp(this RootCommand root)
    {
        var option = root.Options.OfType<HelpOption>().Single();
        option.Action = new UsageAndExamples((HelpAction)option.Action!);
        return root;
    }

    /// <param name="examples">Each a line for a shell, less the <c>orbital</c> that begins it.</param>
    public static Command WithExamples(this Command command, params string[] examples)
    {
        Examples.Add(command, examples);
        return command;
    }

    /// <summary>A command's own, or else the first of each of its subcommands.</summary>
    public static IEnumerable<string> ExamplesOf(Command command) => Examples.TryGetValue(command, out var own)
        ? own.Select(example => $"orbital {example}")
        : command.Subcommands.SelectMany(inner => ExamplesOf(inner).Take(1));

    private sealed class UsageAndExamples(HelpAction usage) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var (exitCode, output) = (usage.Invoke(parseResult), parseResult.InvocationConfiguration.Output);
            output.WriteLine("Examples:");
            foreach (var example in ExamplesOf(parseResult.CommandResult.Command))
            {
                output.WriteLine($"  {example}");
            }

            return exitCode;
        }
    }
}
