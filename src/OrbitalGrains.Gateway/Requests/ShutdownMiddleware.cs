using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using OrbitalGrains.Gateway.Problems;

namespace OrbitalGrains.Gateway.Requests;

/// <summary>Cancels requests when the service stops, so that no feed or long plan uses up the silo's time to sign off.</summary>
internal sealed class ShutdownMiddleware(RequestDelegate next, IHostApplicationLifetime lifetime)
{
    public async Task InvokeAsync(HttpContext http)
    {
        var clientLeft = http.RequestAborted;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(clientLeft, lifetime.ApplicationStopping);
        http.RequestAborted = either.Token;
        try
        {
            await next(http);
        }
        catch (OperationCanceledException) when (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            // A feed just ends; its client comes back with Last-Event-ID.
            http.RequestAborted = clientLeft;
            if (!http.Response.HasStarted)
            {
                await Problem.Unavailable("The service is stopping. Send the request again when it is back.").ExecuteAsync(http);
            }
        }
        finally
        {
            http.RequestAborted = clientLeft;
        }
    }
}
