using System.Net;
using System.Text.Json.Nodes;

namespace OrbitalGrains.EndToEnd.Tests.Harness;

/// <summary>A running <c>orbital serve</c>, and a client for it.</summary>
internal sealed class Server(Orbital process, string url) : IAsyncDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(url) };

    public Orbital Process { get; } = process;

    public string Url { get; } = url;

    /// <summary>Sends the key with every request from now on.</summary>
    public void UseKey(string key) => _http.DefaultRequestHeaders.Add("X-API-Key", key);

    public static async Task<Server> StartAsync(string[] options, Dictionary<string, string>? environment = null)
    {
        string[] urls = options.Contains("--urls") ? [] : ["--urls", "http://127.0.0.1:0"];
        var process = new Orbital(["serve", .. urls, .. options], environment);
        try
        {
            return new Server(process, (await process.WaitForLineAsync("Listening on ")).Split(' ')[^1].TrimEnd('"', '}'));
        }
        catch
        {
            await process.DisposeAsync();
            throw;
        }
    }

    /// <param name="route">The method and the path, such as <c>GET /v1</c>.</param>
    /// <param name="headers">Each as <c>Name: value</c>.</param>
    public async Task<HttpResponseMessage> SendAsync(string route, string? body = null, params string[] headers)
    {
        var (method, path) = (route.Split(' ')[0], route.Split(' ')[1]);
        using var request =
            new HttpRequestMessage(new HttpMethod(method), path) { Content = body is null ? null : new StringContent(body) };
        foreach (var header in headers.Select(header => header.Split(": ")))
        {
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        }

        return await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    public async Task<JsonNode> CallAsync(HttpStatusCode expected, string route, string? body = null, params string[] headers)
    {
        using var response = await SendAsync(route, body, headers);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == expected, $"{route} gave {response.StatusCode}: {text}");
        Assert.Equal(
            response.IsSuccessStatusCode ? "application/json" : "application/problem+json",
            response.Content.Headers.ContentType?.MediaType);
        return JsonNode.Parse(text)!;
    }

    public Task<JsonNode> GetAsync(string path) => CallAsync(HttpStatusCode.OK, $"GET {path}");

    public Task<JsonNode> PlanAsync(string request) => CallAsync(HttpStatusCode.Created, "POST /v1/plan", request);

    /// <returns>The deployment's path.</returns>
    public async Task<string> DeployAsync(JsonNode plan, double speed, string faults = "[]")
    {
        var order = $$"""{"plan_id": "{{plan["id"]}}", "speed_multiplier": "{{speed:R}}", "faults": {{faults}}}""";
        return $"/api/deployments/{(await CallAsync(HttpStatusCode.Created, "POST /api/deployments", order))["id"]}";
    }

    public Task WaitForStatusAsync(string run, string status) =>
        Eventually.Async(async () => (await GetAsync(run))["status"].Text() == status);

    public async Task<JsonArray> EventsAsync(string run) => (await GetAsync($"{run}/events?limit=500"))["events"]!.AsArray();

    public Task<HttpResponseMessage> OpenFeedAsync(string run, params string[] headers) =>
        SendAsync($"GET {run}/events", null, ["Accept: text/event-stream", .. headers]);

    public async ValueTask DisposeAsync()
    {
        _http.Dispose();
        await Process.DisposeAsync();
    }
}
