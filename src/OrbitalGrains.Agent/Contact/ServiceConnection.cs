using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using OrbitalGrains.Agent.Files;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Agent.Contact;

/// <summary>Calls the service, and turns every way in which that can fail into a <see cref="LinkException"/>.</summary>
internal sealed class ServiceConnection : IDisposable
{
    // A link that is lost sends no reset. A call ends when nothing has moved for this long, however large its file is.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(20);
    private static readonly JsonSerializerOptions Strict = new(Json.Options) { RespectRequiredConstructorParameters = true };

    private readonly HttpClient _http;

    public ServiceConnection(Uri server, string? apiKey, string? agentId = null)
    {
        _http = new(new SocketsHttpHandler { UseProxy = !server.IsLoopback, AllowAutoRedirect = false })
        {
            BaseAddress = new Uri($"{server.AbsoluteUri.TrimEnd('/')}/"),
            Timeout = Timeout.InfiniteTimeSpan,
        };
        (string Name, string? Value)[] headers = [("X-API-Key", apiKey), (AgentRequests.IdHeader, agentId)];
        foreach (var (name, value) in headers.Where(header => header.Value is not null))
        {
            _http.DefaultRequestHeaders.Add(name, value);
        }
    }

    public static string RouteOf(string deploymentId, string part) => $"api/deployments/{Uri.EscapeDataString(deploymentId)}/{part}";

    /// <summary>A step's id may hold slashes and dots, so it travels in the query.</summary>
    public static string RouteOf(string deploymentId, string part, string stepId, int attempt) =>
        $"{RouteOf(deploymentId, part)}?step_id={Uri.EscapeDataString(stepId)}&attempt={attempt}";

    public Task<T> GetAsync<T>(string route, CancellationToken cancellation) => CallAsync<T>(HttpMethod.Get, route, null, cancellation);

    public Task<T> CallAsync<T>(HttpMethod method, string route, HttpContent? body, CancellationToken cancellation) => WatchAsync(
        async watch =>
        {
            using var response = await SendAsync(method, route, body, watch.Token);
            return await response.Content.ReadFromJsonAsync<T>(Strict, watch.Token) ?? throw new JsonException();
        },
        cancellation);

    public Task UploadAsync(string route, Stream content, CancellationToken cancellation) => WatchAsync(
        async watch =>
        {
            using var body = new StreamContent(new WatchedStream(content, _ => watch.CancelAfter(Silence)), 1 << 18);
            using var response = await SendAsync(HttpMethod.Put, route, body, watch.Token);
            return true;
        },
        cancellation);

    /// <inheritdoc cref="BundleFolder.ReceiveAsync"/>
    public Task DownloadAsync(string folder, BundleManifest manifest, Func<BundleFile, string> routeOf, CancellationToken cancellation) =>
        WatchAsync(
            async watch =>
            {
                await BundleFolder.ReceiveAsync(folder, manifest, OpenAsync, watch.Token);
                return true;

                async Task<Stream> OpenAsync(BundleFile file)
                {
                    watch.CancelAfter(Silence);
                    var response = await SendAsync(HttpMethod.Get, routeOf(file), null, watch.Token);
                    return new WatchedStream(await response.Content.ReadAsStreamAsync(watch.Token), _ => watch.CancelAfter(Silence));
                }
            },
            cancellation);

    public void Dispose() => _http.Dispose();

    private async Task<T> WatchAsync<T>(Func<CancellationTokenSource, Task<T>> call, CancellationToken cancellation)
    {
        using var watch = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        watch.CancelAfter(Silence);
        try
        {
            return await call(watch);
        }
        catch (Exception error)
            when (error is HttpRequestException or OperationCanceledException or HttpIOException
                or IOException { InnerException: not null })
        {
            cancellation.ThrowIfCancellationRequested();
            var cause = watch.IsCancellationRequested ? "it has gone silent" : error.GetBaseException().Message.TrimEnd('.');
            throw new LinkException(LinkFault.OutOfTouch, $"No service answers at {_http.BaseAddress}: {cause}.");
        }
        catch (JsonException)
        {
            throw new LinkException(LinkFault.OutOfTouch, $"What answers at {_http.BaseAddress} is not an OrbitalGrains service.");
        }
    }

    private async Task<HttpResponseMessage> SendAsync(HttpMethod method, string route, HttpContent? body, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(method, route) { Content = body };
        var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        if (response.IsSuccessStatusCode)
        {
            return response;
        }

        // Only the service's own word can cost an attempt its files. A proxy's 404 has no such body.
        using (response)
        {
            var error = (await response.Content.ReadFromJsonAsync<Refusal>(Strict, cancellation))?.Error ?? throw new JsonException();
            var fault = response.StatusCode switch
            {
                _ when error.Code == AgentRequests.NotRegisteredCode => LinkFault.Unregistered,
                _ when error.Code == BundleReceipt.MismatchCode => LinkFault.Damaged,
                HttpStatusCode.NotFound or HttpStatusCode.Conflict => LinkFault.Refused,
                HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge => LinkFault.Invalid,
                _ => LinkFault.OutOfTouch,
            };
            throw new LinkException(fault, error.Message);
        }
    }

    private sealed record Refusal(Cause Error);

    private sealed record Cause(string Code, string Message);
}
