using System.CommandLine;
using System.Text.Json;
using OrbitalGrains.Cli.Remote;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Cli.Usage;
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
        new Command("apply", "Sets a fleet from a file. Satellites that stay in it keep their state.") { File, NewId }
            .OnService().Doing(ApplyAsync).WithExamples("fleet apply survey.toml", "fleet apply fleet.json --id demo"),
        new Command("show", "Shows a fleet's satellites, or lists the fleets.") { ShownId }
            .OnService().Doing(ShowAsync).WithExamples("fleet show survey", "fleet show"),
        new Command("command", "Sends a command to a fleet's satellites.") { Id, Word, Satellites, Config }
            .OnService().Doing(CommandAsync).WithExamples("fleet command survey initialize", "fleet command survey get_state alpha bravo"),
        new Command("delete", "Deletes a fleet, which frees its satellites.") { Id }
            .OnService().Doing(DeleteAsync).WithExamples("fleet delete survey"),
    };

    private static async Task<ExitCode> ApplyAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(File);
        var id = parsed.GetValue(NewId) ?? (path == "-"
            ? throw CommandException.BadInput("A fleet from standard input needs --id.")
            : Path.GetFileNameWithoutExtension(path));
        var call = new Call(HttpMethod.Put, RouteOf(id), await InputFile.ReadAsync(path, cancellation));
        return parsed.Print(await AskAsync<FleetView>(parsed, call, cancellation), FleetReport.Tell);
    }

    private static async Task<ExitCode> ShowAsync(ParseResult parsed, CancellationToken cancellation) => parsed.GetValue(ShownId) is { } id
        ? parsed.Print(await AskAsync<FleetView>(parsed, Call.Get(RouteOf(id)), cancellation), FleetReport.Tell)
        : parsed.Print(await AskAsync<FleetPage>(parsed, Call.Get($"{Fleets}?limit=500"), cancellation), FleetReport.Tell);

    private static async Task<ExitCode> CommandAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var command = new
        {
            Command = parsed.GetRequiredValue(Word),
            Satellites = parsed.GetValue(Satellites) is { Length: > 0 } named ? named : null,
            Config = parsed.GetValue(Config) is { } config ? JsonBody.Parse(config).Value : (JsonElement?)null,
        };
        var body = JsonSerializer.SerializeToUtf8Bytes(command, Json.Options);
        var call = Call.Post($"{RouteOf(parsed.GetRequiredValue(Id))}/commands", body);
        var result = await AskAsync<CommandResult>(parsed, call, cancellation);
        parsed.Print(result, FleetReport.Tell);
        return result.Satellites.All(answer => answer.Accepted) ? ExitCode.Success : ExitCode.Unfinished;
    }

    private static async Task<ExitCode> DeleteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var id = parsed.GetRequiredValue(Id);
        var answer = await AskAsync<JsonElement>(parsed, Call.Delete(RouteOf(id)), cancellation);
        return parsed.Print(answer, _ => Screen.Out.Line($"Fleet {id} is deleted."));
    }

    private static string RouteOf(string id) => $"{Fleets}/{Uri.EscapeDataString(FleetRequest.ValidId(id))}";

    private static async Task<T> AskAsync<T>(ParseResult parsed, Call call, CancellationToken cancellation)
    {
        using var service = parsed.Connect();
        return await service.AskAsync<T>(call, cancellation);
    }
}
