using System.CommandLine;
using OrbitalGrains.Agent.Config;
using OrbitalGrains.Cli.Serving;

namespace OrbitalGrains.Cli.Live;

/// <summary>How a command reaches a running service.</summary>
internal static class ServiceOptions
{
    private const string KeyVariable = "ORBITAL_API_KEY";

    public static Option<string> Server { get; } = HttpAddress.Option("--server", "The running service.", "ORBITAL_SERVER", ListenUrls.Default);

    public static string? ApiKey => Environment.GetEnvironmentVariable(KeyVariable)?.Trim() is not { Length: > 0 } key ? null
        : ConfigReader.IsHeaderValue(key) ? key
        : throw CommandException.BadInput($"{KeyVariable} holds a character that is not printable ASCII.");
}
