using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Grains.Access;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Gateway.Access;

/// <summary>Lets a request in by its key or, on a loopback service that has never had one, by the <see cref="LoopbackGuard"/>.</summary>
internal sealed class AccessMiddleware(RequestDelegate next, KeyRing ring, GatewayOptions options)
{
    public const string KeyHeader = "X-API-Key";

    private const string Bearer = "Bearer ";
    private const string NoKey =
        $"This service needs a key. Send it as {KeyHeader} or as a Bearer token; commands take --key or ORBITAL_KEY.";
    private const string BadKey = "The key is not one of this service's, or it has been revoked.";

    private bool NeedsKey => options.RequiresKeys || ring.Locked.IsCancellationRequested;

    public async Task InvokeAsync(HttpContext http)
    {
        var (rule, text) = (RouteRules.Of(http), KeyIn(http.Request));
        if (!NeedsKey && LoopbackGuard.Refusal(http.Request) is { } refusal)
        {
            await Problem.Forbidden(refusal).ExecuteAsync(http);
        }
        else if (rule is { Scope: null })
        {
            await next(http);
        }
        else if (!NeedsKey && ApiKey.IdIn(text) is null)
        {
            // Clients of other services always send some key. One of ours is never passed over: its tenant may not be the default.
            await ServeAsync(http, new(Key: null), NoKey, ring.Locked);
        }
        else if (await ring.FindAsync(text, http.RequestAborted) is not var (key, revoked))
        {
            await Unauthorized(http, text.Length == 0 ? NoKey : BadKey).ExecuteAsync(http);
        }
        else if (rule is null || !rule.Admits(key.Scope))
        {
            await Problem.Forbidden(rule?.Scope is { } needed
                ? $"This route needs a key with the scope {Json.Word(needed)}, and key {key.Id} has the scope {Json.Word(key.Scope)}."
                : "This route declares no scope, so no key opens it.").ExecuteAsync(http);
        }
        else
        {
            await ServeAsync(http, new(key), BadKey, revoked);
        }
    }

    private static string KeyIn(HttpRequest request) =>
        request.Headers[KeyHeader].ToString().Trim() is { Length: > 0 } key ? key
        : request.Headers.Authorization.ToString() is var given && given.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? given[Bearer.Length..].Trim()
            : "";

    private static ProblemHttpResult Unauthorized(HttpContext http, string message)
    {
        http.Response.Headers.WWWAuthenticate = "Bearer";
        return Problem.Of(StatusCodes.Status401Unauthorized, new("unauthorized", message));
    }

    /// <summary>Serves the request for as long as its right lasts. A feed that outlives it just ends.</summary>
    private async Task ServeAsync(HttpContext http, Caller caller, string whyEnded, CancellationToken rightEnded)
    {
        var clientLeft = http.RequestAborted;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(clientLeft, rightEnded);
        http.Features.Set(caller);
        http.RequestAborted = either.Token;
        try
        {
            await next(http);
        }
        catch (OperationCanceledException) when (rightEnded.IsCancellationRequested)
        {
            http.RequestAborted = clientLeft;
            if (!http.Response.HasStarted)
            {
                await Unauthorized(http, whyEnded).ExecuteAsync(http);
            }
        }
        finally
        {
            http.RequestAborted = clientLeft;
        }
    }
}
