using System.Net.Mime;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Gateway.Deployments;

/// <summary>Server-sent events. The feed ends with its source, when the client leaves, and when the service stops.</summary>
/// <remarks>The framework's own result cannot send the comments that keep an idle connection open.</remarks>
internal sealed class EventFeed(Func<CancellationToken, IAsyncEnumerable<RunEvent>> follow) : IResult
{
    private static readonly TimeSpan KeepAliveEvery = TimeSpan.FromSeconds(15);

    public static bool IsWantedBy(HttpRequest request) => request.GetTypedHeaders().Accept
        .Any(type => type.MediaType.Equals(MediaTypeNames.Text.EventStream, StringComparison.OrdinalIgnoreCase) && type.Quality != 0);

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var (response, end) = (httpContext.Response, httpContext.RequestAborted);
        response.ContentType = MediaTypeNames.Text.EventStream;
        response.Headers.CacheControl = "no-cache";
        response.Headers["X-Accel-Buffering"] = "no";
        await response.Body.FlushAsync(end);

        await using var events = follow(end).GetAsyncEnumerator(end);
        while (await KeepAliveUntilAsync(events.MoveNextAsync().AsTask(), response))
        {
            await response.WriteAsync($"id: {events.Current.Seq}\ndata: {JsonSerializer.Serialize(events.Current, Json.Options)}\n\n", end);
        }
    }

    /// <summary>Returns only once the wait is over, since an enumerator cannot be disposed in the middle of one.</summary>
    private static async Task<bool> KeepAliveUntilAsync(Task<bool> next, HttpResponse response)
    {
        while (true)
        {
            await ((Task)next).WaitAsync(KeepAliveEvery).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (next.IsCompleted)
            {
                return await next;
            }

            await response.WriteAsync(": keep-alive\n\n", CancellationToken.None);
        }
    }
}
