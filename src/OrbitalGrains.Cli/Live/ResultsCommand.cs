using System.CommandLine;
using OrbitalGrains.Agent.Contact;
using OrbitalGrains.Agent.Files;
using OrbitalGrains.Cli.Access;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Cli.Live;

internal static class ResultsCommand
{
    private static readonly TimeSpan AskEvery = TimeSpan.FromMilliseconds(250);

    private static readonly Argument<string> Deployment = new("deployment") { Description = "A live deployment's id." };
    private static readonly Option<string> Out =
        new("--out") { Description = "Where to put them. By default, a new folder named for the deployment.", HelpName = "folder" };
    private static readonly Option<bool> Wait = new("--wait") { Description = "Wait for the run to end first." };

    public static Command Create() =>
        new Command("results", "Downloads a live run's results, and its handlers' logs.")
            { Deployment, Out, Wait, ServiceOptions.Server, ServiceOptions.Key, Commands.Json }.Doing(DownloadAsync);

    private static async Task<ExitCode> DownloadAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var id = parsed.GetRequiredValue(Deployment).Trim() is { Length: > 0 } given ? given
            : throw CommandException.BadInput("Name a deployment.");
        var folder = parsed.GetValue(Out) is { Length: > 0 } chosen ? chosen : FolderName.Of(id);
        using var service = new ServiceConnection(parsed.GetAddress(ServiceOptions.Server), parsed.GetKey());
        try
        {
            RunView run;
            while (!(run = await service.GetAsync<RunView>(ServiceConnection.RouteOf(id, ""), cancellation)).Status.HasEnded()
                && parsed.GetValue(Wait))
            {
                await Task.Delay(AskEvery, cancellation);
            }

            var results = await DownloadAsync(service, id, "results", folder, bundle => FolderName.Of(bundle.StepId), cancellation);
            var logs = await DownloadAsync(
                service, id, "logs", folder, bundle => $"{FolderName.Of(bundle.StepId)}.{bundle.Attempt}", cancellation);
            if (parsed.GetValue(Commands.Json))
            {
                Screen.WriteJson(new { DeploymentId = id, run.Status, Results = results, Logs = logs });
            }
            else
            {
                Tell(run, results, logs);
            }

            return run.Status == RunStatus.Completed ? ExitCode.Success : ExitCode.Unfinished;
        }
        catch (Exception error) when (error is LinkException or InvalidDataException)
        {
            var isUnknown = error is LinkException { Fault: LinkFault.Refused };
            throw new CommandException(isUnknown ? ExitCode.BadInput : ExitCode.Failure, error.Message);
        }
    }

    private static async Task<List<Download>> DownloadAsync(
        ServiceConnection service, string id, string kind, string root, Func<StoredBundle, string> nameOf, CancellationToken cancellation)
    {
        var downloads = new List<Download>();
        foreach (var bundle in (await service.GetAsync<BundleList>(ServiceConnection.RouteOf(id, kind), cancellation)).Bundles)
        {
            var folder = Path.Combine(root, kind, nameOf(bundle));
            if (!Path.Exists(folder))
            {
                await service.DownloadAsync(
                    folder, new(bundle.Files),
                    file => ServiceConnection.RouteOf(id, $"{kind}/{file.Sha256}", bundle.StepId, bundle.Attempt), cancellation);
            }
            else if (bundle.Files.Select(Content)
                .Except((await BundleFolder.DescribeAsync(folder, cancellation)).Files.Select(Content)).Any())
            {
                throw CommandException.BadInput(
                    $"{folder} holds other files, and is left as it is. Move it, or name another folder with --out.");
            }

            downloads.Add(new(bundle.StepId, bundle.Attempt, folder, bundle.Files));
        }

        return downloads;

        static (string, string) Content(BundleFile file) => (file.Path, file.Sha256);
    }

    private static void Tell(RunView run, List<Download> results, List<Download> logs)
    {
        foreach (var (_, _, folder, files) in results.Concat(logs))
        {
            var size = $"  {files.Count} file{(files.Count == 1 ? "" : "s")}, {files.Sum(file => file.Bytes):N0} bytes";
            Screen.Out.Line(folder, new Words(size, Tone.Faint));
        }

        var note = results.Count > 0 ? ""
            : run.Mode == RunMode.Live ? " No files have reached the ground." : " A simulated run makes no files.";
        Screen.Out.Line(new Words($"Status: {Json.Word(run.Status)}.{note}", run.Status == RunStatus.Completed ? Tone.Good : Tone.Notable));
    }

    private sealed record Download(string StepId, int Attempt, string Folder, IReadOnlyList<BundleFile> Files);
}
