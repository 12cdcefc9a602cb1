using System.CommandLine;
using OrbitalGrains.Cli.Terminal;

namespace OrbitalGrains.Cli.Running;

internal static class PlanCommand
{
    public static Command Create() =>
        new Command("plan", "Plans a job and shows the plan. Needs no server.") { LocalRequest.File, LocalRequest.Elements, Commands.Json }
            .Doing(PlanAsync);

    private static async Task<ExitCode> PlanAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var asJson = parsed.GetValue(Commands.Json);
        var request = await LocalRequest.ReadAsync(parsed, cancellation);
        var created = await request.PlanAsync(asJson, cancellation);
        if (asJson)
        {
            Screen.WriteJson(created.Document);
        }
        else
        {
            PlanReport.Draw(created.Plan);
        }

        return ExitCode.Success;
    }
}
