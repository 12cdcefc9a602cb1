using System.CommandLine;
using System.Text.Json;
using OrbitalGrains.Cli.Remote;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Cli.Usage;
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
        new Command("import", "Imports a file of orbital elements.") { File }
            .OnService().Doing(ImportAsync).WithExamples("catalog import iridium.tle"),
        new Command("sync", "Has the service import elements from CelesTrak.") { Group, Id }
            .OnService().Doing(SyncAsync).WithExamples("catalog sync --group iridium-NEXT", "catalog sync --id 25544"),
    };

    private static async Task<ExitCode> ImportAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using var service = parsed.Connect();
        var path = parsed.GetRequiredValue(File);
        var call = Call.Post("/v1/catalog", await InputFile.ReadAsync(path, cancellation));
        var import = await StatusLine.WhileAsync($"Importing {path}", () => service.AskAsync<ImportResult>(call, cancellation));
        return parsed.Print(import, _ => Tell(path, import));
    }

    private static async Task<ExitCode> SyncAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var query = new { group = parsed.GetValue(Group), id = parsed.GetValue(Id) };
        if (query.group is null == query.id is null)
        {
            throw CommandException.BadInput("Give either --group NAME or --id NUMBER.");
        }

        using var service = parsed.Connect();
        var call = Call.Post("/v1/catalog/sync", JsonSerializer.SerializeToUtf8Bytes(query));
        var sync = await StatusLine.WhileAsync("Importing from CelesTrak", () => service.AskAsync<SyncResult>(call, cancellation));
        return parsed.Print(sync, Tell);
    }

    private static void Tell(SyncResult sync)
    {
        Tell(sync.Query, sync.Import);
        if (!sync.Downloaded)
        {
            var next = Wording.Time(sync.NextDownloadAt);
            Screen.Out.Line($"CelesTrak updates every two hours, so the last download was used. The next can be at {next}.");
        }
    }

    private static void Tell(string source, ImportResult import)
    {
        ImportNotes.Tell(source, import);
        Screen.Out.Line($"{source}: {import.Imported} imported, {import.Unchanged} unchanged, {import.Skipped.Count} skipped.");
    }
}
