using System.CommandLine;
using OrbitalGrains.Agent.Config;
using OrbitalGrains.Cli.Serving;

namespace OrbitalGrains.Cli.Remote;

/// <summary>How a command reaches a running service.</summary>
internal static class ServiceOptions
{
    private const string KeyVariable = "ORBITAL_KEY";

    public static Option<string> Server { get; } =
        HttpAddress.Option("--server", "The running service.", "ORBITAL_SERVER", ListenUrls.Default);

    /// <summary>For a command that works alone unless it is told otherwise, whatever the environment holds.</summary>
    public static Option<string> ServerIfAny { get; } =
        new(Server.Name) { Description = "A running service, to do it there and not in this process.", HelpName = Server.HelpName };

    // The variable is not the option's default, which --help would print.
    public static Option<string> Key { get; } = new("--key")
    {
        Description = $"An API key. Also read from {KeyVariable}, which other users of the machine cannot see.",
    };

    public static Option<uint> RetryFor { get; } = new("--retry-for")
    {
        Description = "How long to keep trying when a service that has answered goes away, as in a restart.",
        HelpName = "seconds",
        DefaultValueFactory = _ => 300,
    };

    /// <summary>Adds the options of every command that asks something of a service.</summary>
    public static Command OnService(this Command command)
    {
        Array.ForEach<Option>([Server, Key, Commands.Json], command.Add);
        return command;
    }

    public static ServiceClient Connect(this ParseResult parsed, Option<string>? server = null) =>
        new(parsed.GetAddress(server ?? Server), parsed.GetKey(), TimeSpan.FromSeconds(parsed.GetValue(RetryFor)));

    /// <summary>A command to suggest, which reaches the same service as this one.</summary>
    public static string Suggest(this ParseResult parsed, string command) =>
        $"'orbital {command}{(parsed.GetResult(Server) is { Implicit: false } ? $" --server {parsed.GetValue(Server)}" : "")}'";

    public static string? GetKey(this ParseResult parsed) =>
        (parsed.GetValue(Key) ?? Environment.GetEnvironmentVariable(KeyVariable))?.Trim() is not { Length: > 0 } key ? null
        : ConfigReader.IsHeaderValue(key) ? key
        : throw CommandException.BadInput($"The key in {Key.Name} or {KeyVariable} holds a character that is not printable ASCII.");
}
