using System.Text.Json;
using OrbitalGrains.Agent.Files;
using OrbitalGrains.Agent.Processes;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Requests;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Agent.Config;

/// <summary>Reads <c>agent.toml</c>.</summary>
/// <param name="folder">The file's folder, which its relative paths start from.</param>
internal sealed class ConfigReader(string folder)
{
    private const int MaxArguments = 1000;

    private static readonly Bounds Seconds = new("a time in seconds", 0.1, 86_400);

    private static readonly (string Name, Phase Transition)[] HookNames =
    [
        ("initialize", Phase.Initializing), ("launch", Phase.Launching), ("land", Phase.Landing), ("start", Phase.Starting),
        ("stop", Phase.Stopping), ("reconfigure", Phase.Reconfiguring), ("interrupt", Phase.Interrupting),
    ];

    /// <summary>Whether a text can stand in an HTTP header as it is.</summary>
    public static bool IsHeaderValue(string text) => text.All(c => c is >= ' ' and <= '~');

    /// <exception cref="RequestException">It has faults.</exception>
    public (AgentConfig Config, IReadOnlyList<Warning> Warnings) Read(ReadOnlySpan<byte> file, string satelliteId)
    {
        var root = TomlBody.Parse(file);
        var config = root.Object(fields => Read(fields, satelliteId));

        // A misspelt [health] would leave the satellite unwatched, so an unknown name is a fault here, not a warning.
        var unknown = root.Findings.Warnings.Where(warning => warning.Code == FieldSet.UnknownFieldCode).Select(warning => warning.Message);
        var faults = unknown.ToList();
        try
        {
            root.Findings.ThrowIfFaulty();
        }
        catch (RequestException error)
        {
            faults.InsertRange(0, error.Faults.Select(fault => fault.Message));
        }

        return faults.Count == 0
            ? (config, root.Findings.Warnings)
            : throw new RequestException(RequestException.ValidationError, string.Join('\n', faults));
    }

    private static TimeSpan? Time(Field field) => field.Number(Seconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : null;

    private static string? HeaderValue(Field field)
    {
        // The value may be a secret, so the message does not repeat it.
        if (field.IsGiven && (field.Scalar is not { Length: > 0 and <= 200 } text || !IsHeaderValue(text)))
        {
            field.Fault("must be 1 to 200 printable ASCII characters.");
        }

        return field.Scalar;
    }

    private AgentConfig Read(FieldSet fields, string satelliteId)
    {
        var name = FolderName.Of(satelliteId);
        var config = new AgentConfig(
            satelliteId,
            HeaderValue(fields["agent_id"]) ?? $"agent-{name}",
            PathOf(fields["state_dir"]) ?? Path.Combine(folder, "agent-state", name));
        var (hooks, hookTimeout) = fields["hooks"].Object(table => (ReadHooks(table), Time(table["timeout_s"])));
        return config with
        {
            ApiKey = HeaderValue(fields["api_key"]),
            StopGrace = Time(fields["stop_grace_s"]) ?? config.StopGrace,
            Heartbeat = Time(fields["heartbeat_s"]),
            Health = fields["health"] is { IsGiven: true } health ? health.Object(ReadHealth) : null,
            Handlers = fields["handlers"].Object(table => table.Names.ToDictionary(handler => handler, handler => Command(table[handler]))),
            Hooks = hooks,
            HookTimeout = hookTimeout ?? config.HookTimeout,
        };
    }

    private Dictionary<Phase, string[]> ReadHooks(FieldSet fields) => HookNames
        .Where(hook => fields[hook.Name].IsGiven)
        .ToDictionary(hook => hook.Transition, hook => Command(fields[hook.Name]));

    private HealthConfig ReadHealth(FieldSet fields)
    {
        var (name, source) = fields.OneOf("file", "command");
        if (name is null)
        {
            fields.Self.Fault("names no source. Give it a file or a command.");
        }

        return new(
            name == "file" ? PathOf(source) : null,
            name == "command" ? Command(source) : null,
            Time(fields["every_s"]) ?? TimeSpan.FromSeconds(name == "file" ? 0.2 : 1));
    }

    private string? PathOf(Field field) => field.Text() is { } path ? Path.GetFullPath(path, folder) : null;

    private string[] Command(Field field)
    {
        var words = field.List(MaxArguments)
            .Select(word => word.Value.ValueKind == JsonValueKind.String ? word.Value.GetString() : word.Scalar).ToList();
        if (words is not [{ Length: > 0 } program, ..] || words.Any(word => word?.Contains('\0') != false))
        {
            field.Refuse("""a list of a program and its arguments, such as ["./detect", "--fast"]""");
            return [];
        }

        var path = program.Contains('/') ? Path.GetFullPath(program, folder) : ProgramPath.Find(program);
        if (!File.Exists(path))
        {
            var hint = program.Contains(' ') ? " No shell splits it: give each argument as an entry of a list."
                : path is null ? " For a file beside this one, begin with ./"
                : "";
            field.Fault($"names {Wording.Quote(program)}, which is not {(path is null ? "on the PATH" : $"a file at {path}")}.{hint}");
        }
        else if (!ProgramPath.IsExecutable(path))
        {
            field.Fault($"names {path}, which is not executable. Use chmod +x, or put its interpreter first.");
        }

        // A handler starts in a folder of its own, where these would lead nowhere.
        return [path ?? "", .. words.Skip(1)
            .Select(word => word is ['.', '/', ..] or ['.', '.', '/', ..] ? Path.GetFullPath(word, folder) : word!)];
    }
}
