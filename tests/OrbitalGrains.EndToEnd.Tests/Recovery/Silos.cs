using System.Net;
using System.Net.ServerSentEvents;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Recovery;

/// <summary>Two silo processes that can be killed and started again, and a client that behaves as the manual asks when they are.</summary>
internal sealed class Silos(OwnAzurite storage) : IAsyncDisposable
{
    private readonly Server?[] _servers = new Server?[2];
    private readonly int[] _ports = [Ports.FindFree(), Ports.FindFree()];
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly CancellationTokenSource _end = new();
    private int _turn;
    private int _reconnections;

    public int Reconnections => _reconnections;

    /// <summary>The errors that the killed silos had logged.</summary>
    public List<string> Complaints { get; } = [];

    public Server this[int seat] => _servers[seat]!;

    /// <param name="elsewhere">Whether they come back at another endpoint, as a container does.</param>
    public Task StartMissingAsync(bool elsewhere = false) => Task.WhenAll(Enumerable.Range(0, 2).Where(seat => _servers[seat] is null)
        .Select(async seat => _servers[seat] = await storage.ServeAsync(_ports[seat] = elsewhere ? Ports.FindFree() : _ports[seat])));

    public async Task KillAsync(int seat)
    {
        await using var server = this[seat];
        _servers[seat] = null;
        var outcome = await server.Process.StopAsync(Orbital.Sigkill);
        Complaints.AddRange(outcome.Output.Split('\n').Where(line => line.Contains(" fail: OrbitalGrains", StringComparison.Ordinal)));
    }

    /// <summary>Sends a request to one silo after another until it is acknowledged. Any refusal but 503 is a failure.</summary>
    public async Task<JsonNode> InsistAsync(HttpMethod method, string path, string? body = null, string? idempotencyKey = null)
    {
        JsonNode? answer = null;
        await UntilAsync(async url =>
        {
            using var request = new HttpRequestMessage(method, url + path) { Content = body is null ? null : new StringContent(body) };
            request.Headers.TryAddWithoutValidation("Idempotency-Key", idempotencyKey);
            using var response = await _http.SendAsync(request, _end.Token);
            answer = await IsTakenAsync(response) ? JsonNode.Parse(await response.Content.ReadAsStringAsync()) : null;
            return answer is not null;
        });
        return answer!;
    }

    /// <summary>Reads a run's feed as a browser does: it connects again, with the last id that it saw, until it gets a 204.</summary>
    public async Task<JsonArray> FollowAsync(string run)
    {
        var (events, lastId, connections) = (new JsonArray(), "0", 0);
        await UntilAsync(async url =>
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, $"{url}{run}/events")
            {
                Headers = { { "Accept", "text/event-stream" }, { "Last-Event-ID", lastId } },
            };
            using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, _end.Token);
            if (await IsTakenAsync(response) && response.StatusCode == HttpStatusCode.OK)
            {
                Interlocked.Add(ref _reconnections, Math.Min(1, connections++));
                await foreach (var item in SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync(_end.Token))
                {
                    events.Add(JsonNode.Parse(item.Data));
                    lastId = item.EventId!;
                }
            }

            return response.StatusCode == HttpStatusCode.NoContent;
        });
        return events;
    }

    public async ValueTask DisposeAsync()
    {
        await _end.CancelAsync();
        await Task.WhenAll(_servers.OfType<Server>().Select(server => server.DisposeAsync().AsTask()));
        _http.Dispose();
        _end.Dispose();
    }

    private static async Task<bool> IsTakenAsync(HttpResponseMessage response)
    {
        if (!response.IsSuccessStatusCode
            && response is not { StatusCode: HttpStatusCode.ServiceUnavailable, Headers.RetryAfter: not null })
        {
            Assert.Fail($"{response.RequestMessage!.RequestUri} gave {response.StatusCode}: {await response.Content.ReadAsStringAsync()}");
        }

        return response.IsSuccessStatusCode;
    }

    private async Task UntilAsync(Func<string, Task<bool>> attempt)
    {
        for (; ; await Task.Delay(250, _end.Token))
        {
            try
            {
                if (_servers[Interlocked.Increment(ref _turn) % 2] is { } server && await attempt(server.Url))
                {
                    return;
                }
            }
            catch (Exception error) when (error is HttpRequestException or IOException or SocketException)
            {
                // That silo has been killed.
            }
        }
    }
}
