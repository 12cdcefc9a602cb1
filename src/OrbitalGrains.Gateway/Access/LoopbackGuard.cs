using System.Net;
using Microsoft.AspNetCore.Http;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Gateway.Access;

/// <summary>Keeps web pages from driving a service that asks for no key. Nothing here or elsewhere grants a CORS preflight.</summary>
internal static class LoopbackGuard
{
    /// <returns>Why the request may have come from a page of another site, or null.</returns>
    public static string? Refusal(HttpRequest request)
    {
        // A page whose own name has been pointed at loopback still sends that name.
        if (!IsLoopback(request.Host.Host))
        {
            return $"The Host {Wording.Quote(request.Host.Value ?? "")} is not loopback, and this service has no keys. "
                + "Use 127.0.0.1 or localhost, or make a key with 'orbital keys create'.";
        }

        var origin = request.Headers.Origin.ToString();
        if (origin.Length == 0 || origin.Equals($"{request.Scheme}://{request.Host.Value}", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        // A browser that is too old to send Sec-Fetch-Site still cannot call a body JSON without a preflight.
        var hasBody = HttpMethods.IsPost(request.Method) || request.ContentLength > 0 || request.Headers.TransferEncoding.Count > 0;
        return request.Headers.ContainsKey("Sec-Fetch-Site") || (hasBody && !request.HasJsonContentType())
            ? $"A page at {Wording.Quote(origin)} may not use a service that has no keys. "
                + "From a script, send Content-Type: application/json, or leave Origin out."
            : null;
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}
