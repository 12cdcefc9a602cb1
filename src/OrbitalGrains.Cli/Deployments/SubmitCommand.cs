using System.CommandLine;
using OrbitalGrains.Cli.Remote;
using OrbitalGrains.Cli.Reports;
using OrbitalGrains.Cli.Running;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Cli.Usage;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Cli.Deployments;

internal static class SubmitCommand
{
    private static readonly Argument<string?> File =
        new(LocalRequest.File.Name) { Description = LocalRequest.File.Description, Arity = ArgumentArity.ZeroOrOne };

    private static readonly Option<string> StoredPlan =
        new("--plan") { Description = "In place of a request, a plan that the service holds.", HelpName = "id" };

    private static readonly Option<string> Once = new("--idempotency-key")
    {
        Description = "Submitting the same request and settings with the same text again gives the first deployment, and starts no other.",
        HelpName = "text",
    };

    public static Command Create() => new Command("submit", "Plans a job on a service, starts it there, and prints the deployment's id.")
    {
        File, StoredPlan, RunOrder.Faults, RunOrder.Speed, RunOrder.Interrupts, RunOrder.Live, ControlCommands.ThenWatch, Once,
        ServiceOptions.RetryFor,
    }.OnService().Doing(SubmitAsync).WithExamples(
        "submit job.json --watch",
        "submit job.json --speed 0 --fault silence@detect+30",
        "submit job.json --live --idempotency-key night-of-2026-07-24 --server https://orbital.example.com");

    private static async Task<ExitCode> SubmitAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (path, planId, once) = (parsed.GetValue(File), parsed.GetValue(StoredPlan)?.Trim(), parsed.GetValue(Once));
        if (path is null == planId is null)
        {
            throw CommandException.BadInput($"Give either a request file or {StoredPlan.Name} ID.");
        }

        if (once is not null && string.IsNullOrWhiteSpace(once))
        {
            throw CommandException.BadInput($"{Once.Name} is empty. Give some text, or leave it out.");
        }

        using var service = parsed.Connect();
        var request = path is null ? null : await InputFile.ReadAsync(path, cancellation);
        var order = new RunOrder(parsed, request is null ? null : PlanRequest.Read(request, DateTimeOffset.UtcNow).Run);
        var plan = await (request is null ? service.GetPlanAsync(planId!, cancellation) : service.PlanAsync(request, cancellation));
        var submission = new Submission(service, order, plan.Outline.Id, request);
        var deployment = await submission.StartAsync(once, cancellation);

        var (watches, isRepeat) = (parsed.GetValue(ControlCommands.ThenWatch), deployment.PlanId != plan.Outline.Id);
        if (!parsed.GetValue(Commands.Json))
        {
            Screen.Error.Warn(plan.Outline.Warnings);
            if (!watches && !isRepeat)
            {
                PlanReport.Summarise(Screen.Error, plan.Outline);
            }

            Screen.Out.Line(deployment.Id);
        }
        else if (!watches)
        {
            Screen.WriteJson(deployment with { Warnings = [.. plan.Outline.Warnings, .. deployment.Warnings] });
            return ExitCode.Success;
        }

        Screen.Error.Warn(deployment.Warnings);
        return watches
            ? await new RemoteRun(service, deployment.Id).WatchAsync(parsed, isRepeat ? null : plan, cancellation)
            : ExitCode.Success;
    }
}
