using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Gateway.Requests;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Gateway.Agents;

/// <summary>What an agent is to do, and its reports on it.</summary>
internal static class WorkApi
{
    private const int LongestWaitS = 60;

    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan IdleLookEvery = TimeSpan.FromMilliseconds(250);

    public static void MapWorkApi(this IEndpointRouteBuilder app)
    {
        var api = app.MapGroup("/api").WithTags("Agents");
        api.MapGet("/agent/workloads", Oldest).WithSummary("The agent's share of the oldest run that has one for it.");
        api.MapGet("/agent/workloads/all", All).WithSummary("All the agent's workloads, once their version is another than 'after'.");
        api.MapPost("/deployments/{id}/events", Report).WithSummary("An agent reports on a step.");
    }

    private static async Task<Results<Ok<Workload>, NoContent>> Oldest(Sender sender, LiveRunService runs) =>
        await runs.WorkloadsAsync(sender.Tenant, sender.SatelliteId) is [var oldest, ..]
            ? TypedResults.Ok(oldest) : TypedResults.NoContent();

    private static async Task<Ok<WorkloadList>> All(
        string? after, HttpRequest request, Sender sender, LiveRunService runs, CancellationToken cancellation)
    {
        var (wait, waited) = (TimeSpan.FromSeconds(Math.Min(LongestWaitS, Query.Count(request, "wait_s") ?? 0)), Stopwatch.StartNew());
        while (true)
        {
            List<Workload> workloads =
                [.. (await runs.WorkloadsAsync(sender.Tenant, sender.SatelliteId)).Select(w => w with { Events = [] })];
            if (VersionOf(workloads) is var version && (version != after || waited.Elapsed >= wait))
            {
                return TypedResults.Ok(new WorkloadList(version, workloads));
            }

            await Task.Delay(workloads.Count > 0 ? LookEvery : IdleLookEvery, cancellation);
        }
    }

    private static async Task<Results<Created<Logged>, ProblemHttpResult>> Report(
        string id, RequestBody body, Sender sender, LiveRunService runs) =>
        await runs.ReportAsync(sender.Tenant, id, ReportReader.Read(body.Bytes.Span, sender.SatelliteId)) switch
        {
            null => Problem.NoSuch("deployment", id),
            { Verdict: ReportVerdict.Invalid } answer => throw new RequestException(RequestException.ValidationError, answer.Message!),
            { Verdict: ReportVerdict.Refused } answer => Problem.Conflict(answer.Message!),
            var answer => TypedResults.Created((string?)null, new Logged(answer.Id)),
        };

    /// <summary>Neither the clock nor the agent's own reports are news to it.</summary>
    private static string VersionOf(List<Workload> workloads)
    {
        var timeless = workloads.Select(workload => new
        {
            workload.DeploymentId,
            Plan = workload.PlanData with { NowS = 0, Steps = [.. workload.PlanData.Steps.Select(step => step with { ReportsHeard = 0 })] },
        });
        return Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(timeless, Json.Options)), 0, 12);
    }

    private sealed record Logged(long Id);
}
