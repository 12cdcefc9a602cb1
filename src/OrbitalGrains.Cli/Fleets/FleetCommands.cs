using System.CommandLine;
using System.Text.Json;
using OrbitalGrains.Cli.Access;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Execution.Fleets.Requests;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Cli.Fleets;

internal static class FleetCommands
{
    private const string Fleets = "/v1/fleets";

    private static readonly Argument<string> File = new("file") { Description = "The fleet, as TOML or JSON; - for standard input." };
    private static readonly Option<string> NewId =
        new("--id") { Description = "The fleet's id. The default is the file's name, less its extension.", HelpName = "id" };
    private static readonly Argument<string?> ShownId =
        new("fleet") { Description = "A fleet's id. Without one, all fleets are listed.", Arity = ArgumentArity.ZeroOrOne };
    private static readonly Argument<string> Id = new("fleet") { Description = "The fleet's id." };
    private static readonly Argument<string> Word = new("command") { Description = $"One of {string.Join(", ", CommandRequest.Words)}." };
    private static readonly Argument<string[]> Satellites = new("satellites") { Description = "Names or ids. Without any, all." };
    private static readonly Option<string> Config =
        new("--config") { Description = "For initialize: a new role and conditions, as a JSON object.", HelpName = "json" };

    public static Command Create() => new("fleet", "Sets, shows and commands the live fleets of a running service.")
    {
        new Command("apply", "Sets a fleet from a file. Satellites that stay in it keep their state.")
            { File, NewId, ServiceOptions.Server, ServiceOptions.Key, Commands.Json }.Doing(ApplyAsync),
        new Command("show", "Shows a fleet's satellites, or lists the fleets.")
            { ShownId, ServiceOptions.Server, ServiceOptions.Key, Commands.Json }.Doing(ShowAsync),
        new Command("command", "Sends a command to a fleet's satellites.")
            { Id, Word, Satellites, Config, ServiceOptions.Server, ServiceOptions.Key, Commands.Json }.Doing(CommandAsync),
        new Command("delete", "Deletes a fleet, which frees its satellites.")
            { Id, ServiceOptions.Server, ServiceOptions.Key, Commands.Json }.Doing(DeleteAsync),
    };

    private static async Task<ExitCode> ApplyAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(File);
        var id = parsed.GetValue(NewId) ?? (path == "-"
            ? throw CommandException.BadInput("A fleet from standard input needs --id.")
            : Path.GetFileNameWithoutExtension(path));
        var body = await InputFile.ReadAsync(path, cancellation);
        return Print(parsed, await SendAsync<FleetView>(parsed, HttpMethod.Put, RouteOf(id), body, cancellation), FleetReport.Tell);
    }

    private static async Task<ExitCode> ShowAsync(ParseResult parsed, CancellationToken cancellation) => parsed.GetValue(ShownId) is { } id
        ? Print(parsed, await SendAsync<FleetView>(parsed, HttpMethod.Get, RouteOf(id), null, cancellation), FleetReport.Tell)
        : Print(parsed, await SendAsync<FleetPage>(parsed, HttpMethod.Get, $"{Fleets}?limit=500", null, cancellation), FleetReport.Tell);

    private static async Task<ExitCode> CommandAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var command = new
        {
            Command = parsed.GetRequiredValue(Word),
            Satellites = parsed.GetValue(Satellites) is { Length: > 0 } named ? named : null,
            Config = parsed.GetValue(Config) is { } config ? JsonBody.Parse(config).Value : (JsonElement?)null,
        };
        var (route, body) =
            ($"{RouteOf(parsed.GetRequiredValue(Id))}/commands", JsonSerializer.SerializeToUtf8Bytes(command, Json.Options));
        var result = await SendAsync<CommandResult>(parsed, HttpMethod.Post, route, body, cancellation);
        Print(parsed, result, FleetReport.Tell);
        return result.Satellites.All(answer => answer.Accepted) ? ExitCode.Success : ExitCode.Unfinished;
    }

    private static async Task<ExitCode> DeleteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var id = parsed.GetRequiredValue(Id);
        var answer = await SendAsync<JsonElement>(parsed, HttpMethod.Delete, RouteOf(id), null, cancellation);
        return Print(parsed, answer, _ => Screen.Out.Line($"Fleet {id} is deleted."));
    }

    private static string RouteOf(string id) => $"{Fleets}/{Uri.EscapeDataString(FleetRequest.ValidId(id))}";

    private static Task<T> SendAsync<T>(
        ParseResult parsed, HttpMethod method, string route, byte[]? body, CancellationToken cancellation) =>
        ServiceClient.SendAsync<T>(method, parsed, route, body, cancellation);

    private static ExitCode Print<T>(ParseResult parsed, T answer, Action<T> tell)
    {
        (parsed.GetValue(Commands.Json) ? Screen.WriteJson : tell)(answer);
        return ExitCode.Success;
    }
}
