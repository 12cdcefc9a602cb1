using System.CommandLine;

namespace OrbitalGrains.Cli;

internal static class HttpAddress
{
    /// <summary>An option whose value is an http address, and whose default an environment variable may replace.</summary>
    public static Option<string> Option(string name, string description, string variable, string fallback) => new(name)
    {
        Description = $"{description} Also read from {variable}.",
        HelpName = "url",
        DefaultValueFactory = _ => Environment.GetEnvironmentVariable(variable) is { Length: > 0 } set ? set : fallback,
    };

    public static Uri GetAddress(this ParseResult parsed, Option<string> option) =>
        parsed.GetRequiredValue(option) is var text && Uri.TryCreate(text, UriKind.Absolute, out var url)
        && url is { Scheme: "http" or "https", Query: "" }
            ? url
            : throw CommandException.BadInput(
                $"{option.Name}: '{text}' is not an address that begins with http:// or https:// and has no query.");
}
