using System.CommandLine;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using OrbitalGrains.Cli.Cataloguing;
using OrbitalGrains.Cli.Reports;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Grains.Catalog;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Cli.Running;

/// <summary>A request file, resolved on a silo in this process: where <c>run</c> and <c>plan</c> both begin.</summary>
/// <param name="Run">The request's <c>run</c> block.</param>
internal sealed record LocalRequest(IServiceProvider Silo, ResolvedRequest Resolved, JsonElement? Run)
{
    public static Argument<string> File { get; } = new("request") { Description = "A plan request in JSON, or - for standard input." };

    public static Option<string[]> Elements { get; } = new("--elements")
    {
        Description =
            "Orbital elements (TLE or OMM) for the request's satellites. If it names none, the file is the fleet. May be repeated.",
        HelpName = "file",
    };

    public int FleetSize => Resolved.Mission.Theatre.Satellites.Count;

    public static async Task<LocalRequest> ReadAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var body = await InputFile.ReadAsync(parsed.GetRequiredValue(File), cancellation);
        var files = new List<(string Path, ElementFileContent Content)>();
        foreach (var path in parsed.GetValue(Elements) ?? [])
        {
            files.Add((path, await ReadElementsAsync(path, cancellation)));
        }

        string[] fleet = [.. files.SelectMany(file => file.Content.Elements).Select(set => $"{set.CatalogNumber}").Distinct()];
        var request = PlanRequest.Read(body, DateTimeOffset.UtcNow, fleet.Length > 0 ? fleet : null);

        using var status = StatusLine.Show("Starting");
        var silo = await LocalSilo.StartAsync(cancellation);
        foreach (var (path, content) in files)
        {
            status.Text = $"Importing {path}";
            ImportNotes.Tell(path, await silo.GetRequiredService<ElementCatalog>().ImportAsync(Tenant.Default, content, cancellation));
        }

        status.Text = "Checking the fleet";
        return new(silo, await silo.GetRequiredService<PlanService>().ResolveAsync(Tenant.Default, request, cancellation), request.Run);
    }

    public Task<CreatedPlan> PlanAsync(CancellationToken cancellation) => StatusLine.WhileAsync(
        $"Planning {Prose.Count(Resolved.Mission.Job.Steps.Count, "step")} on {Prose.Count(FleetSize, "satellite")}",
        () => Silo.GetRequiredService<PlanService>().CreateAsync(Tenant.Default, Resolved, cancellation));

    private static async Task<ElementFileContent> ReadElementsAsync(string path, CancellationToken cancellation)
    {
        var content = ElementFile.Read(await InputFile.ReadAsync(path, cancellation));
        return ElementCatalog.WhyUnusable(content) is { } reason ? throw CommandException.BadInput($"{path}: {reason}") : content;
    }
}
