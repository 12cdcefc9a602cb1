using System.CommandLine;
using System.Net.Mime;
using System.Net.ServerSentEvents;
using OrbitalGrains.Cli.Remote;
using OrbitalGrains.Cli.Reports;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;

namespace OrbitalGrains.Cli.Deployments;

/// <summary>A deployment on a service. Reading it goes on through an outage.</summary>
internal sealed class RemoteRun(ServiceClient service, string id) : IWatchedRun
{
    public static Argument<string> Argument { get; } = new("deployment") { Description = "Its id, as 'submit' and 'list' print it." };

    public string Id => id;

    public string Route { get; } = Routes.Deployment(id);

    public static RemoteRun Named(ParseResult parsed, ServiceClient service) => new(service, parsed.GetRequiredValue(Argument).Trim());

    public Task<RunView> ViewAsync(CancellationToken cancellation) =>
        service.PersistAsync(() => service.AskAsync<RunView>(Call.Get(Route), cancellation), cancellation);

    public Task FollowAsync(long afterSeq, Func<RunEvent, Task<bool>> take, CancellationToken cancellation)
    {
        return service.PersistAsync(() => service.ReadAsync(Feed(), ReadAsync, cancellation), cancellation);

        Call Feed() =>
            Call.Get($"{Route}/events") with { Headers = [("Accept", MediaTypeNames.Text.EventStream), ("Last-Event-ID", $"{afterSeq}")] };

        async Task<bool> ReadAsync(Stream feed, CancellationToken silence)
        {
            await foreach (var item in SseParser.Create(feed, (_, data) => ServiceAnswers.Parse<RunEvent>(data)).EnumerateAsync(silence))
            {
                if (!await take(item.Data) || item.Data.EndsTheRun)
                {
                    return true;
                }

                afterSeq = item.Data.Seq;
            }

            // No content says that nothing more will come. A feed that closes early is a service that stops.
            return feed == Stream.Null ? true : throw service.HungUp();
        }
    }

    /// <summary>Prints the run from its first event until it ends or holds. A signal leaves it running.</summary>
    /// <param name="plan">Null has it fetched.</param>
    public async Task<ExitCode> WatchAsync(ParseResult parsed, RemotePlan? plan, CancellationToken cancellation)
    {
        try
        {
            plan ??= await service.GetPlanAsync((await ViewAsync(cancellation)).PlanId, cancellation);
            var asJson = parsed.GetValue(Commands.Json);
            if (!asJson)
            {
                PlanReport.Summarise(Screen.Out, plan.Outline);
                Screen.Out.Line();
            }

            var watcher = new RunWatcher(this, plan.Document, asJson);
            var run = await watcher.FollowAsync(untilPipeCloses: true, cancellation);
            var advice = $"The run holds, with its satellites in SAFE. {parsed.Suggest($"resume {id}")} has it go on.";
            return watcher.Conclude(run, run.Status == RunStatus.Interrupted ? advice : null);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            throw new CommandException(
                ExitCode.Unfinished, $"Stopped watching; the run goes on. {parsed.Suggest($"cancel {id}")} ends it.");
        }
        catch (OperationCanceledException) when (OutputPipe.Closed.IsCancellationRequested)
        {
            return ExitCode.Unfinished;
        }
    }
}
