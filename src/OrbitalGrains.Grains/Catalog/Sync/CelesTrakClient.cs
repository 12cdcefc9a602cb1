using System.Net;
using System.Text;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Text;

namespace OrbitalGrains.Grains.Catalog.Sync;

internal enum GpOutcome
{
    Downloaded,

    /// <summary>This address has had the current data already.</summary>
    NotUpdated,
    NoData,

    /// <summary>A refusal or a redirect: someone has to look at it before anything more is asked.</summary>
    Refused,
    Failed,

    /// <summary>The request never arrived, so it does not count as one.</summary>
    Unreachable,
}

/// <param name="Text">The answer as it came, where it holds elements.</param>
internal sealed record GpReply(GpOutcome Outcome, string Message, string? Text = null);

/// <summary>Sends one query, once. It follows no redirect and retries nothing.</summary>
internal sealed class CelesTrakClient(SyncSettings settings) : IDisposable
{
    private const int MaxQuoted = 300;

    private readonly HttpClient _http = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        AutomaticDecompression = DecompressionMethods.All,
        UseProxy = !settings.BaseUrl.IsLoopback,
    })
    {
        Timeout = TimeSpan.FromMinutes(2),
        MaxResponseContentBufferSize = 64 << 20,
        DefaultRequestHeaders = { { "User-Agent", $"OrbitalGrains/{Product.Version}" } },
    };

    public async Task<GpReply> AskAsync(GpQuery query, CancellationToken cancellation)
    {
        // JSON, since a TLE cannot hold the newer catalogue numbers.
        var url = new Uri($"{settings.BaseUrl.AbsoluteUri.TrimEnd('/')}/NORAD/elements/gp.php?{query}&FORMAT=JSON");
        try
        {
            using var response = await _http.GetAsync(url, cancellation);
            return Interpret(query, response, await response.Content.ReadAsByteArrayAsync(cancellation));
        }
        catch (HttpRequestException error) when (error.HttpRequestError is HttpRequestError.NameResolutionError
            or HttpRequestError.ConnectionError or HttpRequestError.SecureConnectionError or HttpRequestError.ProxyTunnelError)
        {
            return new(GpOutcome.Unreachable, $"CelesTrak cannot be reached at {url.Authority}: {error.Message}.");
        }
        catch (Exception error)
            when (error is HttpRequestException or InvalidDataException or TaskCanceledException { InnerException: TimeoutException })
        {
            return new(GpOutcome.Failed, $"CelesTrak's answer to {query} did not arrive whole: {error.Message}");
        }
    }

    public void Dispose() => _http.Dispose();

    private static GpReply Interpret(GpQuery query, HttpResponseMessage response, byte[] body)
    {
        var status = (int)response.StatusCode;
        var words = Encoding.UTF8.GetString(body, 0, Math.Min(body.Length, MaxQuoted))
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var text = string.Join(' ', words);
        var said = $"HTTP {status}, \"{text}\"";
        return status switch
        {
            // Both come as plain text, whatever the format asked for.
            200 or 404 when text is "[]" || text.StartsWith("No GP data", StringComparison.OrdinalIgnoreCase)
                || text.StartsWith("Invalid query", StringComparison.OrdinalIgnoreCase) =>
                new(GpOutcome.NoData, $"CelesTrak has no elements for {query} ({said})."),
            403 when text.Contains("has not updated", StringComparison.OrdinalIgnoreCase) =>
                new(GpOutcome.NotUpdated, $"CelesTrak has already given the current {query} to this address ({said})."),
            200 when ElementFile.Read(body).Elements.Count > 0 => new(GpOutcome.Downloaded, "", TextDecoder.Decode(body)),
            >= 300 and < 400 =>
                new(GpOutcome.Refused,
                    $"CelesTrak redirects to {response.Headers.Location} (HTTP {status}). Set --celestrak-url to its new address."),
            >= 400 and < 500 => new(GpOutcome.Refused, $"CelesTrak refused {query} ({said})."),
            _ => new(GpOutcome.Failed, $"CelesTrak's answer to {query} holds no elements ({said})."),
        };
    }
}
