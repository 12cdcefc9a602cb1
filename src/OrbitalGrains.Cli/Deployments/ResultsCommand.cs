using System.CommandLine;
using OrbitalGrains.Agent.Contact;
using OrbitalGrains.Agent.Files;
using OrbitalGrains.Cli.Remote;
using OrbitalGrains.Cli.Reports;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Cli.Usage;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Cli.Deployments;

internal static class ResultsCommand
{
    private static readonly Option<string> Out =
        new("--out") { Description = "Where to put them. By default, a new folder named for the deployment.", HelpName = "folder" };

    private static readonly Option<bool> Wait = new("--wait") { Description = "Wait for the run to end first." };

    public static Command Create() =>
        new Command("results", "Downloads a live run's results, and its handlers' logs.")
            { RemoteRun.Argument, Out, Wait, ServiceOptions.RetryFor }
            .OnService().Doing(DownloadAsync).WithExamples("results $id --wait --out tonight");

    private static async Task<ExitCode> DownloadAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using var service = parsed.Connect();
        var run = RemoteRun.Named(parsed, service);
        var view = await run.ViewAsync(cancellation);
        if (parsed.GetValue(Wait) && !view.Status.HasEnded())
        {
            using var status = StatusLine.Show("Waiting for the run to end");
            await run.FollowAsync(view.EventCount, _ => Task.FromResult(true), cancellation);
            view = await run.ViewAsync(cancellation);
        }

        // Files come as they do to an agent, which checks each one and shows a folder only when it is whole.
        using var files = new ServiceConnection(parsed.GetAddress(ServiceOptions.Server), parsed.GetKey());
        var root = parsed.GetValue(Out) is { Length: > 0 } chosen ? chosen : FolderName.Of(run.Id);
        var results = await FetchAllAsync("results", bundle => FolderName.Of(bundle.StepId));
        var logs = await FetchAllAsync("logs", bundle => $"{FolderName.Of(bundle.StepId)}.{bundle.Attempt}");
        parsed.Print(new { DeploymentId = run.Id, view.Status, Results = results, Logs = logs }, _ => Tell(view, results, logs));
        return view.Status == RunStatus.Completed ? ExitCode.Success : ExitCode.Unfinished;

        async Task<List<Download>> FetchAllAsync(string kind, Func<StoredBundle, string> nameOf)
        {
            var list = await service.AskAsync<BundleList>(Call.Get($"{run.Route}/{kind}"), cancellation);
            var downloads = list.Bundles
                .Select(bundle => new Download(bundle.StepId, bundle.Attempt, Path.Combine(root, kind, nameOf(bundle)), bundle.Files))
                .ToList();
            using var status = StatusLine.Show($"Downloading the {kind}");
            var (begun, count) = (0, downloads.Sum(download => download.Files.Count));
            foreach (var download in downloads)
            {
                await FetchAsync(files, download, RouteOf, cancellation);

                string RouteOf(BundleFile file)
                {
                    status.Text = $"Downloading the {kind}, file {++begun} of {count}: {file.Path}, {file.Bytes:N0} bytes";
                    return ServiceConnection.RouteOf(run.Id, $"{kind}/{file.Sha256}", download.StepId, download.Attempt);
                }
            }

            return downloads;
        }
    }

    private static async Task FetchAsync(
        ServiceConnection files, Download download, Func<BundleFile, string> routeOf, CancellationToken cancellation)
    {
        try
        {
            if (!Path.Exists(download.Folder))
            {
                await files.DownloadAsync(download.Folder, new(download.Files), routeOf, cancellation);
            }
            else if (download.Files.Select(Content)
                .Except((await BundleFolder.DescribeAsync(download.Folder, cancellation)).Files.Select(Content)).Any())
            {
                throw CommandException.BadInput(
                    $"{download.Folder} holds other files, and is left as it is. Move it, or name another folder with --out.");
            }
        }
        catch (Exception error) when (error is LinkException or InvalidDataException)
        {
            throw CommandException.Failure(error.Message);
        }

        static (string, string) Content(BundleFile file) => (file.Path, file.Sha256);
    }

    private static void Tell(RunView run, List<Download> results, List<Download> logs)
    {
        foreach (var (_, _, folder, files) in results.Concat(logs))
        {
            var size = $"  {Prose.Count(files.Count, "file")}, {files.Sum(file => file.Bytes):N0} bytes";
            Screen.Out.Line(folder, new Words(size, Tone.Faint));
        }

        var note = results.Count > 0 ? ""
            : run.Mode == RunMode.Live ? " No files have reached the ground." : " A simulated run makes no files.";
        Screen.Out.Line(new Words($"Status: {Json.Word(run.Status)}.{note}", run.Status == RunStatus.Completed ? Tone.Good : Tone.Notable));
    }

    private sealed record Download(string StepId, int Attempt, string Folder, IReadOnlyList<BundleFile> Files);
}
