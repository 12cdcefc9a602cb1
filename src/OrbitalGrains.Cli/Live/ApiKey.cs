using OrbitalGrains.Agent.Config;

namespace OrbitalGrains.Cli.Live;

internal static class ApiKey
{
    private const string Variable = "ORBITAL_API_KEY";

    public static string? FromEnvironment() => Environment.GetEnvironmentVariable(Variable)?.Trim() is not { Length: > 0 } key ? null
        : ConfigReader.IsHeaderValue(key) ? key
        : throw CommandException.BadInput($"{Variable} holds a character that is not printable ASCII.");
}
