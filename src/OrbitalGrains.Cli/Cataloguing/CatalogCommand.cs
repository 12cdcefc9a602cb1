using System.CommandLine;
using System.Text.Json;
using OrbitalGrains.Cli.Access;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Grains.Catalog;
using OrbitalGrains.Grains.Catalog.Sync;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Cli.Cataloguing;

internal static class CatalogCommand
{
    private static readonly Argument<string> File =
        new("file") { Description = "TLE, or OMM as JSON, CSV, XML or KVN; - for standard input." };
    private static readonly Option<string> Group =
        new("--group") { Description = "A group, such as stations or iridium-NEXT.", HelpName = "name" };
    private static readonly Option<string> Id = new("--id") { Description = "One satellite's catalogue number.", HelpName = "number" };

    public static Command Create() => new("catalog", "Fills the catalogue of a running service.")
    {
        new Command("import", "Imports a file of orbital elements.")
            { File, ServiceOptions.Server, ServiceOptions.Key, Commands.Json }.Doing(ImportAsync),
        new Command("sync", "Has the service import elements from CelesTrak.")
            { Group, Id, ServiceOptions.Server, ServiceOptions.Key, Commands.Json }.Doing(SyncAsync),
    };

    private static async Task<ExitCode> ImportAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(File);
        var body = await InputFile.ReadAsync(path, cancellation);
        var import = await ServiceClient.PostAsync<ImportResult>(parsed, "/v1/catalog", body, cancellation);
        if (parsed.GetValue(Commands.Json))
        {
            Screen.WriteJson(import);
        }
        else
        {
            Tell(path, import);
        }

        return ExitCode.Success;
    }

    private static async Task<ExitCode> SyncAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var query = new { group = parsed.GetValue(Group), id = parsed.GetValue(Id) };
        if (query.group is null == query.id is null)
        {
            throw CommandException.BadInput("Give either --group NAME or --id NUMBER.");
        }

        var body = JsonSerializer.SerializeToUtf8Bytes(query);
        var sync = await ServiceClient.PostAsync<SyncResult>(parsed, "/v1/catalog/sync", body, cancellation);
        if (parsed.GetValue(Commands.Json))
        {
            Screen.WriteJson(sync);
            return ExitCode.Success;
        }

        Tell(sync.Query, sync.Import);
        if (!sync.Downloaded)
        {
            var next = Wording.Time(sync.NextDownloadAt);
            Screen.Out.Line($"CelesTrak updates every two hours, so the last download was used. The next can be at {next}.");
        }

        return ExitCode.Success;
    }

    private static void Tell(string source, ImportResult import)
    {
        ImportNotes.Tell(source, import);
        Screen.Out.Line($"{source}: {import.Imported} imported, {import.Unchanged} unchanged, {import.Skipped.Count} skipped.");
    }
}
