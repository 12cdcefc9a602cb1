using System.Diagnostics;
using System.Reflection;
using System.Text.Json.Nodes;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Telemetry;

internal sealed record Span(string Service, string Name, string Id, string ParentId, Dictionary<string, string> Tags);

/// <summary>The Aspire dashboard on loopback: an OTLP receiver that is not ours, from which traces can be read back.</summary>
internal sealed class Dashboard : IDisposable
{
    private readonly string _otlpUrl = $"http://127.0.0.1:{Ports.FindFree()}";
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new($"http://127.0.0.1:{Ports.FindFree()}"),
    };

    private readonly Scratch _home = new();
    private Process? _process;

    /// <summary>What has a process of ours send here, and promptly.</summary>
    public Dictionary<string, string> Variables => new()
    {
        ["OTEL_EXPORTER_OTLP_ENDPOINT"] = _otlpUrl,
        ["OTEL_BSP_SCHEDULE_DELAY"] = "100",
        ["OTEL_BLRP_SCHEDULE_DELAY"] = "100",
        ["OTEL_METRIC_EXPORT_INTERVAL"] = "500",
        ["no_proxy"] = "127.0.0.1",
    };

    public async Task StartAsync()
    {
        var folder =
            typeof(Dashboard).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().FirstOrDefault(a => a.Key == "Dashboard")?.Value;
        Assert.SkipWhen(folder is null, "The dashboard is fetched for linux-x64 only.");
        _process = Process.Start(new ProcessStartInfo(Path.Combine(folder!, "Aspire.Dashboard"))
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            Environment =
            {
                ["HOME"] = _home.Folder,
                ["ASPNETCORE_URLS"] = _http.BaseAddress!.AbsoluteUri,
                ["ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL"] = _otlpUrl,
                ["ASPIRE_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS"] = "true",
                ["ASPIRE_DASHBOARD_TELEMETRY_OPTOUT"] = "true",
                ["ASPIRE_DASHBOARD_AI_DISABLED"] = "true",
            },
        })!;
        while (!(await _process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("The dashboard ended."))
            .Contains("Now listening on", StringComparison.Ordinal))
        {
            // It binds all its ports before it names the first.
        }

        _ = _process.StandardOutput.ReadToEndAsync();
    }

    /// <param name="what">Such as <c>logs</c> or <c>traces/ID</c>.</param>
    /// <returns>Empty where it has no such thing yet.</returns>
    public async Task<string> ReadAsync(string what)
    {
        using var response = await _http.GetAsync($"api/telemetry/{what}?limit=10000");
        return response.IsSuccessStatusCode ? await response.Content.ReadAsStringAsync() : "";
    }

    /// <param name="traceId">Null for all traces.</param>
    public async Task<List<Span>> SpansAsync(string? traceId) => await ReadAsync($"traces/{traceId}") is not { Length: > 0 } json ? [] :
    [
        .. from resource in JsonNode.Parse(json)!["data"]!["resourceSpans"]!.AsArray()
           from scope in resource!["scopeSpans"]!.AsArray()
           from span in scope!["spans"]!.AsArray()
           select new Span(
               TagsOf(resource["resource"])["service.name"], span!["name"].Text(), span["spanId"].Text(), span["parentSpanId"].Text(),
               TagsOf(span)),
    ];

    /// <summary>Waits until the trace has a span whose name holds each of the texts.</summary>
    public async Task<List<Span>> WaitForAsync(string traceId, params string[] names)
    {
        List<Span> spans = [];
        await Eventually.Async(async () => !Missing(spans = await SpansAsync(traceId)).Any())
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Assert.Empty(Missing(spans));
        return spans;

        IEnumerable<string> Missing(List<Span> found) =>
            names.Where(name => !found.Any(span => span.Name.Contains(name, StringComparison.Ordinal)));
    }

    public void Dispose()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _http.Dispose();
        _home.Dispose();
    }

    private static Dictionary<string, string> TagsOf(JsonNode? node) =>
        (node!["attributes"]?.AsArray() ?? [])
            .ToDictionary(tag => tag!["key"].Text(), tag => tag!["value"]!.AsObject().First().Value.Text());
}
