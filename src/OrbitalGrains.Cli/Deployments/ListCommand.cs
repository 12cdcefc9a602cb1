using System.CommandLine;
using OrbitalGrains.Cli.Remote;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Cli.Usage;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Cli.Deployments;

internal static class ListCommand
{
    private static readonly Option<int> Limit =
        new("--limit") { Description = "How many to list; 500 at most.", HelpName = "number", DefaultValueFactory = _ => 20 };

    private static readonly Option<int?> Offset =
        new("--offset") { Description = "How many of the newest to pass over.", HelpName = "number" };

    public static Command Create() => new Command("list", "Lists a service's deployments, newest first.") { Limit, Offset }
        .OnService().Doing(ListAsync).WithExamples("list", "list --limit 500 | grep interrupted");

    private static async Task<ExitCode> ListAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using var service = parsed.Connect();
        var route = $"{Routes.Deployments}?offset={parsed.GetValue(Offset)}&limit={parsed.GetValue(Limit)}";
        return parsed.Print(await service.AskAsync<DeploymentPage>(Call.Get(route), cancellation), Tell);
    }

    private static void Tell(DeploymentPage page)
    {
        if (page.Total == 0)
        {
            Screen.Error.Line("There is no deployment. Start one with 'orbital submit FILE'.");
            return;
        }

        Table.Draw(["ID", "STATUS", "MODE", "CREATED", "ELAPSED", "PLANNED", ""], page.Deployments.Select(run => new Words[]
        {
            run.Id, Status(run.Status), Json.Word(run.Mode), Wording.Time(run.CreatedAt),
            Voice.Clock(run.ElapsedS), Voice.Clock(run.PlannedEndS), new(run.Degraded ? "degraded" : "", Tone.Notable),
        }));
        if (page.Offset + page.Limit is var next && next < page.Total)
        {
            Screen.Error.Line($"That is {page.Deployments.Count} of {page.Total}. {Offset.Name} {next} lists the next.");
        }
    }

    private static Words Status(RunStatus status) => new(Json.Word(status), status switch
    {
        RunStatus.Completed => Tone.Good,
        RunStatus.Interrupted or RunStatus.Cancelled => Tone.Notable,
        RunStatus.Partial or RunStatus.Failed => Tone.Bad,
        _ => Tone.Plain,
    });
}
