using System.CommandLine;
using OrbitalGrains.Cli.Drawing;
using OrbitalGrains.Cli.Remote;
using OrbitalGrains.Cli.Reports;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Cli.Usage;
using OrbitalGrains.Execution.Charts;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Cli.Running;

internal static class PlanCommand
{
    public static Command Create() => new Command("plan", "Plans a job and shows the plan. Needs no server, and can use one.")
    {
        LocalRequest.File, LocalRequest.Elements, SvgFile.Option, ServiceOptions.ServerIfAny, ServiceOptions.Key, Commands.Json,
    }.Doing(PlanAsync).WithExamples(
        "plan job.json",
        "plan job.json --svg timeline.svg",
        "plan job.json --elements iridium.tle --json > plan.json",
        "plan job.json --server http://127.0.0.1:5080");

    private static async Task<ExitCode> PlanAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(SvgFile.Option) is { } path)
        {
            SvgFile.Check(path);
        }

        var isRemote = parsed.GetValue(ServiceOptions.ServerIfAny) is not null;
        var (document, fleetSize) = await (isRemote ? OnServiceAsync(parsed, cancellation) : HereAsync(parsed, cancellation));
        return parsed.Print(document, _ =>
        {
            var plan = PlanOutline.Of(document);
            Screen.Error.Warn(plan.Warnings);
            PlanReport.Summarise(Screen.Out, plan, fleetSize);
            if (isRemote)
            {
                Screen.Out.Line($"It is stored as plan {plan.Id}.");
            }

            PlanReport.Draw(plan);
        });
    }

    private static async Task<(RawJson Document, int? FleetSize)> HereAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(ServiceOptions.Key) is not null)
        {
            throw CommandException.BadInput("--key is for a service. Name one with --server, or leave the key out to plan here.");
        }

        var request = await LocalRequest.ReadAsync(parsed, cancellation);
        var (plan, document, _) = await request.PlanAsync(cancellation);
        if (parsed.GetValue(SvgFile.Option) is { } path)
        {
            var chart = ChartMaker.Of(plan.Mission, plan.Schedule, Course.Of(plan.Schedule), limits: null, cancellation);
            await SvgFile.WriteAsync(path, chart, cancellation);
        }

        return (document, request.FleetSize);
    }

    private static async Task<(RawJson Document, int? FleetSize)> OnServiceAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(LocalRequest.Elements) is [_, ..])
        {
            throw CommandException.BadInput(
                "--elements is for planning here. A service has a catalogue of its own: fill it with 'orbital catalog import'.");
        }

        using var service = parsed.Connect(ServiceOptions.ServerIfAny);
        var request = await InputFile.ReadAsync(parsed.GetRequiredValue(LocalRequest.File), cancellation);
        var (plan, document) = await service.PlanAsync(request, cancellation);
        if (parsed.GetValue(SvgFile.Option) is { } path)
        {
            var chart = await service.AskAsync<Chart>(Call.Get($"{Routes.Plan(plan.Id)}/timeline"), cancellation);
            await SvgFile.WriteAsync(path, chart, cancellation);
        }

        return (document, null);
    }
}
