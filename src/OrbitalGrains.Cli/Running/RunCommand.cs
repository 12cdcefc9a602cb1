using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using OrbitalGrains.Cli.Reports;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Cli.Usage;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Requests;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Cli.Running;

internal static class RunCommand
{
    public static Command Create() => new Command("run", "Plans a job and runs it in simulation. Needs no server.")
    {
        LocalRequest.File, LocalRequest.Elements, RunOrder.Faults, RunOrder.Speed, RunOrder.Interrupts, Commands.Json,
    }.Doing(RunAsync).WithExamples(
        "run job.json",
        "run job.json --fault battery=8@detect+30 --speed 60",
        "run job.json --elements iridium.tle --json > run.json");

    private static async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var asJson = parsed.GetValue(Commands.Json);
        var request = await LocalRequest.ReadAsync(parsed, cancellation);
        var settings = ReadSettings(new RunOrder(parsed, request.Run), request);
        var (plan, document, warnings) = await request.PlanAsync(cancellation);
        if (!asJson)
        {
            Screen.Error.Warn(warnings);
            PlanReport.Summarise(Screen.Out, PlanOutline.Of(document), request.FleetSize);
            Screen.Out.Line();
        }

        var deployments = request.Silo.GetRequiredService<DeploymentService>();
        var id = (await deployments.CreateAsync(Tenant.Default, new DeploymentOrder(plan.Id, settings), null, cancellation)).Run.Id;
        var watcher = new RunWatcher(new LocalRun(deployments, id), document, asJson);
        RunView run;
        try
        {
            run = await watcher.FollowAsync(untilPipeCloses: true, cancellation);
        }
        catch (OperationCanceledException)
        {
            // The run would end with this process anyway, and its last events are still told.
            await deployments.CancelAsync(Tenant.Default, id);
            run = await watcher.FollowAsync(untilPipeCloses: false, CancellationToken.None);
        }

        var unstruck = settings.Faults.Count - watcher.Events.Count(e => e.Type == EventTypes.FaultInjected);
        return watcher.Conclude(
            run,
            run.Status == RunStatus.Interrupted
                ? "The run holds, with its satellites in SAFE. To have it go on, run it again with --on-interrupt resume."
                : unstruck > 0 ? $"{Prose.Count(unstruck, "fault")} did not strike before the run ended." : null);
    }

    private static RunSettings ReadSettings(RunOrder order, LocalRequest request)
    {
        try
        {
            var (settings, warnings) = RunSettingsReader.Read(order.Block, request.Resolved.Mission, defaultSpeed: 0);
            Screen.Error.Warn(order.Blame(warnings));
            return settings;
        }
        catch (RequestException error)
        {
            throw new CommandException(ExitCode.BadInput, new ApiError(error.Code, order.Blame(error.Message)));
        }
    }

    private sealed class LocalRun(DeploymentService deployments, string id) : IWatchedRun
    {
        public async Task<RunView> ViewAsync(CancellationToken cancellation) => (await deployments.ViewAsync(Tenant.Default, id))!;

        public async Task FollowAsync(long afterSeq, Func<RunEvent, Task<bool>> take, CancellationToken cancellation)
        {
            await foreach (var next in deployments.FollowAsync(Tenant.Default, id, afterSeq, cancellation))
            {
                if (!await take(next))
                {
                    return;
                }
            }
        }
    }
}
