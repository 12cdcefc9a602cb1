using System.CommandLine;
using OrbitalGrains.Agent.Config;
using OrbitalGrains.Cli.Serving;

namespace OrbitalGrains.Cli.Access;

/// <summary>How a command reaches a running service.</summary>
internal static class ServiceOptions
{
    private const string KeyVariable = "ORBITAL_KEY";

    public static Option<string> Server { get; } =
        HttpAddress.Option("--server", "The running service.", "ORBITAL_SERVER", ListenUrls.Default);

    // The variable is not the option's default, which --help would print.
    public static Option<string> Key { get; } = new("--key")
    {
        Description = $"An API key. Also read from {KeyVariable}, which other users of the machine cannot see.",
    };

    public static string? GetKey(this ParseResult parsed) =>
        (parsed.GetValue(Key) ?? Environment.GetEnvironmentVariable(KeyVariable))?.Trim() is not { Length: > 0 } key ? null
        : ConfigReader.IsHeaderValue(key) ? key
        : throw CommandException.BadInput($"The key in {Key.Name} or {KeyVariable} holds a character that is not printable ASCII.");
}
