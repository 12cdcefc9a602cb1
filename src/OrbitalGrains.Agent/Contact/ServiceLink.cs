using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization;
using OrbitalGrains.Agent.Config;
using OrbitalGrains.Agent.Files;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Agent.Contact;

/// <summary>The agent's routes, over HTTP.</summary>
internal sealed class ServiceLink(ServiceConnection service, AgentConfig config) : IServiceLink
{
    private const int LongPollS = 10;

    private static readonly JsonSerializerOptions Sparse =
        new(Json.Options) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    public Task<Registered> RegisterAsync(AgentRegistration agent, CancellationToken cancellation) => PostAsync<Registered>(
        "api/agent/register",
        new { AgentId = agent.Id, config.SatelliteId, AgentVersion = agent.Version, agent.Handlers, agent.Transitions },
        cancellation);

    public Task<BeatAnswer> BeatAsync(Beat beat, CancellationToken cancellation) => PostAsync<BeatAnswer>(
        "api/agent/telemetry",
        new
        {
            beat.AgentId,
            Timestamp = DateTime.UtcNow,
            beat.Reading.BatteryPercent,
            beat.Reading.TemperatureC,
            State = beat.State?.Word(),
            IntervalMs = beat.IntervalS * 1000,
        },
        cancellation);

    public Task DepartAsync(CancellationToken cancellation) =>
        PostAsync<JsonElement>("api/agent/depart", new { config.AgentId }, cancellation);

    public Task<WorkloadList> WorkloadsAsync(string? knownVersion, CancellationToken cancellation) => service.GetAsync<WorkloadList>(
        $"api/agent/workloads/all?wait_s={LongPollS}&after={Uri.EscapeDataString(knownVersion ?? "")}", cancellation);

    public Task ReportAsync(Workload run, AgentReport report, CancellationToken cancellation) => PostAsync<JsonElement>(
        ServiceConnection.RouteOf(run.DeploymentId, "events"),
        new
        {
            report.Type,
            Timestamp = run.PlanData.Start.AddSeconds(report.OccurredS ?? 0),
            JobId = run.PlanId,
            report.StepId,
            Payload = report,
        },
        cancellation);

    public async Task StoreAsync(Workload run, BundleRef bundle, BundleManifest manifest, string folder, CancellationToken cancellation)
    {
        var missing = (await OfferAsync()).Missing.ToHashSet();
        foreach (var file in manifest.Files.DistinctBy(file => file.Sha256).Where(file => missing.Contains(file.Sha256)))
        {
            var content = BundleFolder.Open(new FileInfo(Path.Combine(folder, file.Path)));
            await service.UploadAsync(RouteOf(run, bundle, file), content, cancellation);
        }

        if (missing.Count > 0 && (await OfferAsync()).Missing.Count > 0)
        {
            throw new LinkException(LinkFault.OutOfTouch, "The service lacks files that it has just taken.");
        }

        Task<BundleReceipt> OfferAsync() =>
            service.CallAsync<BundleReceipt>(
                HttpMethod.Put, RouteOf(run, bundle), JsonContent.Create(manifest, options: Sparse), cancellation);
    }

    public async Task FetchAsync(Workload run, BundleRef bundle, string folder, CancellationToken cancellation)
    {
        var manifest = await service.GetAsync<BundleManifest>(RouteOf(run, bundle), cancellation);
        await service.DownloadAsync(folder, manifest, file => RouteOf(run, bundle, file), cancellation);
    }

    private static string RouteOf(Workload run, BundleRef bundle, BundleFile? file = null) =>
        ServiceConnection.RouteOf(run.DeploymentId, file is null ? "bundle" : $"bundle/{file.Sha256}", bundle.StepId, bundle.Attempt)
        + $"&name={Uri.EscapeDataString(bundle.Name)}";

    private Task<T> PostAsync<T>(string route, object body, CancellationToken cancellation) =>
        service.CallAsync<T>(HttpMethod.Post, route, JsonContent.Create(body, options: Sparse), cancellation);
}
