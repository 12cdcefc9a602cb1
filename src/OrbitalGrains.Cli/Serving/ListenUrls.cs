using System.Net;
using System.Net.Sockets;

namespace OrbitalGrains.Cli.Serving;

/// <summary>Checks <c>--urls</c> before anything is installed or started.</summary>
internal static class ListenUrls
{
    public const string Default = "http://127.0.0.1:5080";

    public static string[] Check(string urls)
    {
        // An address beyond loopback is not touched, even to try it, until the service is known to have keys.
        var read = Read(urls);
        Array.ForEach([.. read.Where(IsLoopback)], RefuseIfTaken);
        return read;
    }

    public static string[] Read(string urls) =>
        urls.Split([';', ','], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } each
            ? [.. each.Select(ReadOne).Distinct()]
            : throw CommandException.BadInput($"--urls is empty. Give an address such as {Default}.");

    /// <param name="url">One that <see cref="Read"/> gave.</param>
    public static bool IsLoopback(string url) => IPAddress.IsLoopback(EndpointOf(new(url))!.Address);

    /// <inheritdoc cref="IsLoopback" path="/param"/>
    public static void RefuseIfTaken(string url)
    {
        var endpoint = EndpointOf(new(url))!;
        if (Ports.WhyTaken(endpoint) is { } error)
        {
            throw CommandException.Failure(error.SocketErrorCode == SocketError.AddressAlreadyInUse
                ? $"Port {endpoint.Port} is in use. Stop what listens on {url}, or choose another port with --urls."
                : $"Cannot listen on {url}: {error.Message}. Choose another address with --urls.");
        }
    }

    /// <summary>A browser cannot open the address that stands for every interface.</summary>
    public static Uri ForBrowser(string url) =>
        new Uri(url) is { Host: "0.0.0.0" or "[::]" } every ? new UriBuilder(every) { Host = "localhost" }.Uri : new Uri(url);

    private static string ReadOne(string text)
    {
        var withoutWildcard = text
            .Replace("://*", "://0.0.0.0", StringComparison.Ordinal)
            .Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
        if (!Uri.TryCreate(withoutWildcard, UriKind.Absolute, out var url) || url.Scheme != Uri.UriSchemeHttp || url.PathAndQuery != "/")
        {
            throw CommandException.BadInput($"--urls: '{text}' is not an http address without a path, such as {Default}.");
        }

        var endpoint = EndpointOf(url)
            ?? throw CommandException.BadInput($"--urls: the host of '{text}' must be an IP address, localhost, or * for every interface.");
        return url.Host == "localhost" && url.Port != 0 ? $"http://localhost:{url.Port}" : $"http://{endpoint}";
    }

    private static IPEndPoint? EndpointOf(Uri url) =>
        IPAddress.TryParse(url.Host == "localhost" ? "127.0.0.1" : url.IdnHost, out var address) ? new(address, url.Port) : null;
}
