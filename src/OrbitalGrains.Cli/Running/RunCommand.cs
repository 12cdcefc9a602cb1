using System.CommandLine;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Requests;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Cli.Running;

internal static class RunCommand
{
    private static readonly Option<string[]> Faults = new("--fault")
    {
        Description =
            "A fault to add to the request's: TYPE[=VALUE]@SATELLITE:AT_S or TYPE[=VALUE]@STEP+AFTER_S, such as battery=8@detect+30. "
            + "TYPE is battery, temperature, error, safe, silence, depart or isl_down. May be repeated.",
        HelpName = "fault",
    };

    private static readonly Option<string> Speed = new("--speed")
    {
        Description = "Mission seconds to a wall second. 0 is as fast as it can go, and is the default unless the request says otherwise.",
        HelpName = "number",
    };

    private static readonly Option<string> Interrupts = new("--on-interrupt")
    {
        Description = "Whether an interrupted run holds (the default) or goes on at once.",
        HelpName = "hold|resume",
    };

    public static Command Create() => new Command("run", "Plans a job and runs it in simulation. Needs no server.")
    {
        LocalRequest.File, LocalRequest.Elements, Faults, Speed, Interrupts, Commands.Json,
    }.Doing(RunAsync);

    private static async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var asJson = parsed.GetValue(Commands.Json);
        var request = await LocalRequest.ReadAsync(parsed, cancellation);
        var settings = ReadSettings(parsed, request);
        var (plan, document, _) = await request.PlanAsync(asJson, cancellation);

        var deployments = request.Silo.GetRequiredService<DeploymentService>();
        var id = (await deployments.CreateAsync(Tenant.Default, new DeploymentOrder(plan.Id, settings), null, cancellation)).Run.Id;
        var log = new LocalRun(deployments, id, settings.OnInterrupt);
        RunView run;
        if (asJson)
        {
            run = await log.WatchAsync(_ => { }, cancellation);
            Screen.WriteJson(new { Plan = document, Deployment = run, log.Events });
        }
        else
        {
            var report = new RunReport(plan);
            Screen.Out.Line();
            run = await Screen.Out.WhileAsync("Running", setStatus => log.WatchAsync(e => setStatus(report.Tell(e)), cancellation));
            report.Conclude(run, log.Events, settings);
        }

        return run.Status == RunStatus.Completed ? ExitCode.Success : ExitCode.Unfinished;
    }

    private static RunSettings ReadSettings(ParseResult parsed, LocalRequest request)
    {
        var mission = request.Resolved.Mission;
        var (settings, warnings) = RunSettingsReader.Read(request.Run, mission, defaultSpeed: 0);
        foreach (var warning in warnings)
        {
            Screen.Error.Warn(warning.Message);
        }

        return settings with
        {
            SpeedMultiplier = Override(Speed, "speed_multiplier").SpeedMultiplier,
            OnInterrupt = Override(Interrupts, "on_interrupt").OnInterrupt,
            Faults = [.. settings.Faults, .. (parsed.GetValue(Faults) ?? []).Select(text => FaultReader.Parse(text, mission))],
        };

        // An option is read as the field that it stands for, so both follow one rule.
        RunSettings Override(Option<string> option, string field)
        {
            try
            {
                return parsed.GetValue(option) is { } text
                    ? RunSettingsReader.Read(
                        JsonSerializer.SerializeToElement(new Dictionary<string, string> { [field] = text }), mission, 0).Settings
                    : settings;
            }
            catch (RequestException error)
            {
                throw CommandException.BadInput(error.Message.Replace($"run.{field}", option.Name, StringComparison.Ordinal));
            }
        }
    }

    private sealed class LocalRun(DeploymentService deployments, string id, OnInterrupt onInterrupt)
    {
        public List<RunEvent> Events { get; } = [];

        /// <summary>Follows the run until it ends or holds. A signal cancels the run, whose last events are still told.</summary>
        public async Task<RunView> WatchAsync(Action<RunEvent> tell, CancellationToken cancellation)
        {
            try
            {
                await FollowAsync(tell, cancellation);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                await deployments.CancelAsync(Tenant.Default, id);
                await FollowAsync(tell, CancellationToken.None);
            }

            return (await deployments.ViewAsync(Tenant.Default, id))!;
        }

        private async Task FollowAsync(Action<RunEvent> tell, CancellationToken cancellation)
        {
            long? holdsAtSeq = null;
            await foreach (var next in deployments.FollowAsync(Tenant.Default, id, Events.Count, cancellation))
            {
                Events.Add(next);
                tell(next);
                if (next.Type == EventTypes.JobInterrupted && onInterrupt == OnInterrupt.Hold)
                {
                    holdsAtSeq = (await deployments.ViewAsync(Tenant.Default, id, withDetail: false))!.EventCount;
                }

                if (next.Seq >= holdsAtSeq)
                {
                    return;
                }
            }
        }
    }
}
