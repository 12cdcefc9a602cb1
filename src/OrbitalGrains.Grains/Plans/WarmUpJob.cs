using System.Text.Json;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Grains.Plans;

/// <summary>A job that takes the planner through all its hot code: a large fleet, a fan of steps, and transfers to join them.</summary>
internal static class WarmUpJob
{
    private const int Branches = 100;

    public static ResolvedRequest Resolve()
    {
        var branches = Enumerable.Range(0, Branches).Select(branch => $"part{branch}").ToArray();
        var steps = branches.Select((id, branch) => Step(id, durationS: 20 + branch, outputMb: 5, "split"))
            .Prepend(Step("split", durationS: 60, outputMb: 100))
            .Append(Step("join", durationS: 10, outputMb: 20, branches));
        var body = JsonSerializer.SerializeToUtf8Bytes(new { walker = "D:600:70:200/10/1", custom_job = new { steps } });
        return PlanRequest.Read(body, new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero)).Resolve(_ => null);
    }

    private static object Step(string id, double durationS, double outputMb, params string[] parents) =>
        new { id, duration_s = durationS, output_mb = outputMb, depends_on = parents };
}
