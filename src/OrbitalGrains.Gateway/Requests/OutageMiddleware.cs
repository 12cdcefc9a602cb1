using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Grains.Recovery;

namespace OrbitalGrains.Gateway.Requests;

/// <summary>Answers 503 while storage is away, or where a lost silo has cut a request short. A feed that is open stays open.</summary>
internal sealed partial class OutageMiddleware(RequestDelegate next, StorageWatch storage, ILogger<OutageMiddleware> logger)
{
    public const string StorageIsAway = "The service's storage is away. Nothing that was acknowledged is lost; try again shortly.";

    private const string CutShort =
        "A silo or the storage failed during this request, which may or may not have taken effect. Try again shortly.";

    public async Task InvokeAsync(HttpContext http)
    {
        var (clientLeft, away) = (http.RequestAborted, NeedsStorage(http) ? storage.Away : CancellationToken.None);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(clientLeft);
        await using var watching = away.Register(either.Cancel);
        if (away.IsCancellationRequested)
        {
            await Problem.Unavailable(StorageIsAway).ExecuteAsync(http);
            return;
        }

        http.Response.OnStarting(() => Task.FromResult(watching.Unregister()));
        http.RequestAborted = either.Token;
        try
        {
            await next(http);
        }
        catch (Exception error)
            when (!http.Response.HasStarted && !clientLeft.IsCancellationRequested && (storage.IsAway || Outage.Explains(error)))
        {
            LogCutShort(http.GetEndpoint()?.DisplayName, error.GetBaseException().Message.Split('\n')[0]);
            http.RequestAborted = clientLeft;
            await Problem.Unavailable(CutShort).ExecuteAsync(http);
        }
        finally
        {
            http.RequestAborted = clientLeft;
        }
    }

    private static bool NeedsStorage(HttpContext http) =>
        (http.Request.Path.StartsWithSegments("/api") || http.Request.Path.StartsWithSegments("/v1"))
        && http.GetEndpoint()?.Metadata.GetMetadata<TriedWithoutStorage>() is null;

    [LoggerMessage(LogLevel.Warning, "A request to {Route} got 503: {Cause}")]
    private partial void LogCutShort(string? route, string cause);
}

/// <summary>Marks a route that is still tried while storage is away, as a heartbeat must be: it is kept in memory.</summary>
internal sealed class TriedWithoutStorage;
