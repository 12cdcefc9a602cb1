using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Gateway.Agents;
using OrbitalGrains.Grains.Catalog.Sync;
using OrbitalGrains.Grains.Erasure;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Gateway.Problems;

/// <summary>Turns each exception, and each request that no route takes, into a problem.</summary>
internal sealed partial class ProblemMiddleware(RequestDelegate next, ILogger<ProblemMiddleware> logger)
{
    public async Task InvokeAsync(HttpContext http)
    {
        ProblemHttpResult? problem;
        try
        {
            http.Response.Headers.XContentTypeOptions = "nosniff";
            http.Response.OnStarting(SayWhenToRetry, http.Response);
            await next(http);
            problem = http.Response.HasStarted ? null : Unrouted(http);
        }
        catch (Exception error) when (error is OperationCanceledException or IOException && http.RequestAborted.IsCancellationRequested)
        {
            return;
        }
        catch (Exception error) when (!http.Response.HasStarted)
        {
            problem = Expected(http, error) ?? Unexpected(http, error);
        }

        if (problem is not null)
        {
            await problem.ExecuteAsync(http);
        }
    }

    private static Task SayWhenToRetry(object state)
    {
        if (state is HttpResponse { StatusCode: StatusCodes.Status503ServiceUnavailable, Headers: { RetryAfter.Count: 0 } headers })
        {
            headers.RetryAfter = "2";
        }

        return Task.CompletedTask;
    }

    private static ProblemHttpResult? Unrouted(HttpContext http) => http.Response.StatusCode switch
    {
        StatusCodes.Status404NotFound =>
            Problem.NotFound($"There is no route {Wording.Quote(http.Request.Path)}. GET /v1 lists the routes."),
        StatusCodes.Status405MethodNotAllowed => Problem.Of(
            StatusCodes.Status405MethodNotAllowed,
            new("method_not_allowed",
                $"{Wording.Quote(http.Request.Path)} takes {http.Response.Headers.Allow}, not {http.Request.Method}.")),
        _ => null,
    };

    private static ProblemHttpResult? Expected(HttpContext http, Exception error) => error switch
    {
        RequestException request => Problem.Of(StatusCodes.Status400BadRequest, ApiError.Of(request)),
        PlanningException planning => Problem.Of(StatusCodes.Status422UnprocessableEntity, ApiError.Of(planning)),
        PlanDeletedException => Problem.NotFound(error.Message),
        BusyException => TooMany(http, error.Message),
        NotRegisteredException agent => Problem.NotRegistered(agent),
        SyncException { Outcome: GpOutcome.NoData } => Problem.NotFound(error.Message),
        SyncException => Problem.Of(StatusCodes.Status502BadGateway, new("sync_failed", error.Message)),
        BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } =>
            Problem.Of(StatusCodes.Status413PayloadTooLarge, new("payload_too_large", error.Message)),
        BadHttpRequestException bad => Problem.Of(bad.StatusCode, new(RequestException.InvalidBody, error.Message)),
        _ => null,
    };

    private static ProblemHttpResult TooMany(HttpContext http, string message)
    {
        http.Response.Headers.RetryAfter = "1";
        return Problem.Of(StatusCodes.Status429TooManyRequests, new("too_many_requests", message));
    }

    private ProblemHttpResult Unexpected(HttpContext http, Exception error)
    {
        LogFailed(error, http.TraceIdentifier, http.GetEndpoint()?.DisplayName);
        var message = $"The service failed. Its log has the cause, under request {http.TraceIdentifier}.";
        return Problem.Of(StatusCodes.Status500InternalServerError, new("internal_error", message));
    }

    [LoggerMessage(LogLevel.Error, "Request {RequestId} to {Route} failed")]
    private partial void LogFailed(Exception error, string requestId, string? route);
}
