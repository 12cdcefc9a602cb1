using System.CommandLine;
using OrbitalGrains.Agent;
using OrbitalGrains.Agent.Config;
using OrbitalGrains.Agent.Contact;
using OrbitalGrains.Cli.Remote;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Cli.Usage;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Cli.Live;

internal static class AgentCommand
{
    private static readonly Option<string> Satellite =
        new("--satellite") { Description = "Its satellite's id, or 'ground'.", HelpName = "id", Required = true };
    private static readonly Option<string> Config =
        new("--config") { Description = "Its handlers, its source of health and its hooks, in TOML.", HelpName = "file", Required = true };

    public static Command Create() =>
        new Command("agent", "Runs one satellite's share of live deployments, or the ground's.")
            { ServiceOptions.Server, ServiceOptions.Key, Satellite, Config }
            .Doing(RunAsync).WithExamples("agent --satellite alpha --config agent.toml", "agent --satellite ground --config ground.toml");

    private static async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        if (OperatingSystem.IsWindows())
        {
            throw CommandException.Failure("The agent needs process groups and signals. On Windows, run it under WSL.");
        }

        var server = parsed.GetAddress(ServiceOptions.Server);
        var config = await ReadConfigAsync(parsed.GetRequiredValue(Config), parsed.GetRequiredValue(Satellite).Trim(), stop);
        await using var held = FileLock.TryTake(Path.Combine(config.StateFolder, "agent.lock")) ?? throw CommandException.Failure(
            $"Another agent is using the state folder {config.StateFolder}. Stop it, or give this one a state_dir of its own.");
        using var telemetry = await Telemetry.StartForAgentAsync(stop);
        using var service = new ServiceConnection(server, parsed.GetKey() ?? config.ApiKey, config.AgentId);
        try
        {
            await new AgentHost(config, new ServiceLink(service, config), TimeProvider.System, Tell).RunAsync(stop);
            return ExitCode.Success;
        }
        catch (LinkException error)
        {
            throw CommandException.BadInput($"The service refuses this agent: {error.Message}");
        }
    }

    private static void Tell(string message) => Screen.Out.Line(new Words($"{Wording.Time(DateTimeOffset.UtcNow)} ", Tone.Faint), message);

    private static async Task<AgentConfig> ReadConfigAsync(string path, string satelliteId, CancellationToken stop)
    {
        if (satelliteId.Length == 0)
        {
            throw CommandException.BadInput("--satellite is empty; it must be a satellite's id, or 'ground'.");
        }

        var file = await InputFile.ReadAsync(path, stop);
        try
        {
            var (config, warnings) =
                new ConfigReader(Path.GetDirectoryName(Path.GetFullPath(path))!).Read(file, Roster.PlainId(satelliteId));
            Screen.Error.Warn(warnings.Select(warning => warning with { Message = $"{path}: {warning.Message}" }));
            return config;
        }
        catch (RequestException error)
        {
            throw CommandException.BadInput($"{path}: {error.Message}");
        }
    }
}
