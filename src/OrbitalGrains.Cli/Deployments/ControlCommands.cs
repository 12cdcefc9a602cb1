using System.CommandLine;
using OrbitalGrains.Cli.Remote;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Cli.Usage;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Documents;

namespace OrbitalGrains.Cli.Deployments;

/// <summary>The commands that follow, end or resume one deployment.</summary>
internal static class ControlCommands
{
    public static Option<bool> ThenWatch { get; } = new("--watch") { Description = "Then follow the run, as 'watch' does." };

    public static Command Watch() =>
        new Command("watch", "Follows a deployment until it ends or holds, and exits with 0 only if it completed.")
            { RemoteRun.Argument, ServiceOptions.RetryFor }
            .OnService().Doing(WatchAsync).WithExamples("watch $id", "watch $id --json > run.json");

    public static Command Cancel() => new Command("cancel", "Cancels a deployment. Its record stays.") { RemoteRun.Argument }
        .OnService().Doing(CancelAsync).WithExamples("cancel $id");

    public static Command Resume() =>
        new Command("resume", "Has an interrupted deployment go on.") { RemoteRun.Argument, ThenWatch, ServiceOptions.RetryFor }
            .OnService().Doing(ResumeAsync).WithExamples("resume $id --watch");

    private static async Task<ExitCode> WatchAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using var service = parsed.Connect();
        return await RemoteRun.Named(parsed, service).WatchAsync(parsed, plan: null, cancellation);
    }

    private static async Task<ExitCode> CancelAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using var service = parsed.Connect();
        return parsed.Print(await service.AskAsync<RunView>(Call.Delete(RemoteRun.Named(parsed, service).Route), cancellation), Tell);
    }

    private static async Task<ExitCode> ResumeAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using var service = parsed.Connect();
        var run = RemoteRun.Named(parsed, service);
        var view = await service.AskAsync<RunView>(Call.Post($"{run.Route}/resume"), cancellation);
        return parsed.GetValue(ThenWatch) ? await run.WatchAsync(parsed, plan: null, cancellation) : parsed.Print(view, Tell);
    }

    private static void Tell(RunView run) =>
        Screen.Out.Line($"Deployment {run.Id} is {Json.Word(run.Status)}, at {Voice.Clock(run.ElapsedS)}.");
}
