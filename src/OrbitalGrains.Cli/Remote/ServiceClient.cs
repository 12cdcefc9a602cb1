using System.Diagnostics;
using System.Net;
using System.Text.Json;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Gateway.Access;

namespace OrbitalGrains.Cli.Remote;

/// <summary>Calls a running <c>orbital serve</c>, and turns every failure of that into a <see cref="CommandException"/>.</summary>
/// <param name="retryFor">How long <see cref="PersistAsync"/> bears with an outage.</param>
internal sealed class ServiceClient(Uri server, string? key, TimeSpan retryFor) : IDisposable
{
    // A lost link sends no reset. An idle feed has a comment every 15 s, but planning or importing says nothing until it is done.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(45);
    private static readonly TimeSpan SilenceAtWork = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan RetryEvery = TimeSpan.FromMilliseconds(500);

    private readonly HttpClient _http =
        new(new SocketsHttpHandler { UseProxy = !server.IsLoopback, AllowAutoRedirect = false }) { Timeout = Timeout.InfiniteTimeSpan };

    private bool _hasAnswered;
    private Stopwatch? _away;
    private bool _hasToldOutage;

    public Task<T> AskAsync<T>(Call call, CancellationToken cancellation) => ReadAsync(
        call, async (answer, silence) => ServiceAnswers.Parse<T>(await BinaryData.FromStreamAsync(answer, silence)), cancellation);

    /// <param name="read">Takes a successful answer's body as it comes, which is <see cref="Stream.Null"/> for a 204.</param>
    public async Task<T> ReadAsync<T>(Call call, Func<Stream, CancellationToken, Task<T>> read, CancellationToken cancellation)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        silence.CancelAfter(call.Body is null ? Silence : SilenceAtWork);
        HttpStatusCode? status = null;
        try
        {
            using var request = RequestOf(call);
            using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, silence.Token);
            status = response.StatusCode;
            if (!response.IsSuccessStatusCode)
            {
                throw ServiceAnswers.Refusal(call, response.StatusCode, await response.Content.ReadAsByteArrayAsync(silence.Token), server);
            }

            NoteContact();
            await using var body = status == HttpStatusCode.NoContent
                ? Stream.Null
                : new WatchedStream(await response.Content.ReadAsStreamAsync(silence.Token), _ => silence.CancelAfter(Silence));
            return await read(body, silence.Token);
        }
        catch (Exception error) when (error is JsonException or HttpRequestException { HttpRequestError: HttpRequestError.InvalidResponse })
        {
            throw ServiceAnswers.Stranger(server, status);
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException or HttpIOException
            or IOException { InnerException: not null })
        {
            cancellation.ThrowIfCancellationRequested();
            throw ServiceAnswers.Unreachable(
                server, silence.IsCancellationRequested ? "it has gone silent" : error.GetBaseException().Message.TrimEnd('.'));
        }
    }

    /// <summary>Repeats work through an outage, which must be safe to do. A service that never answered is not waited for.</summary>
    public async Task<T> PersistAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await work();
            }
            catch (OutageException error) when (_hasAnswered && (_away?.Elapsed ?? TimeSpan.Zero) < retryFor)
            {
                // A proxy may cut a sound connection, so only a second failure is worth a word.
                if (_away is not null && !_hasToldOutage)
                {
                    Screen.Error.Warn($"{error.Message.Split('\n')[0]} Trying again for {retryFor.TotalSeconds} s.");
                    _hasToldOutage = true;
                }

                _away ??= Stopwatch.StartNew();
                await Task.Delay(RetryEvery, cancellation);
            }
        }
    }

    /// <summary>For a body that ended before it should have.</summary>
    public OutageException HungUp() => ServiceAnswers.Unreachable(server, "it hung up");

    public void Dispose() => _http.Dispose();

    private void NoteContact()
    {
        if (_hasToldOutage)
        {
            Screen.Error.Line("The service answers again.");
        }

        (_hasAnswered, _away, _hasToldOutage) = (true, null, false);
    }

    private HttpRequestMessage RequestOf(Call call)
    {
        var request = new HttpRequestMessage(call.Method, server.AbsoluteUri.TrimEnd('/') + call.Route)
        {
            Content = call.Body is null ? null : new ByteArrayContent(call.Body),
        };
        foreach (var (name, value) in key is null ? call.Headers : call.Headers.Append((AccessMiddleware.KeyHeader, key)))
        {
            request.Headers.Add(name, value);
        }

        return request;
    }
}
