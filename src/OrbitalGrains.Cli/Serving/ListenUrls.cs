using System.Net;
using System.Net.Sockets;

namespace OrbitalGrains.Cli.Serving;

/// <summary>Checks <c>--urls</c> before anything is installed or started.</summary>
internal static class ListenUrls
{
    public const string Default = "http://127.0.0.1:5080";

    public static string[] Check(string urls) =>
        urls.Split([';', ','], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } each
            ? [.. each.Select(CheckOne).Distinct()]
            : throw CommandException.BadInput($"--urls is empty. Give an address such as {Default}.");

    private static string CheckOne(string text)
    {
        var withoutWildcard = text
            .Replace("://*", "://0.0.0.0", StringComparison.Ordinal)
            .Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
        if (!Uri.TryCreate(withoutWildcard, UriKind.Absolute, out var url) || url.Scheme != Uri.UriSchemeHttp || url.PathAndQuery != "/")
        {
            throw CommandException.BadInput($"--urls: '{text}' is not an http address without a path, such as {Default}.");
        }

        var isLocalhost = url.Host == "localhost";
        if (!IPAddress.TryParse(isLocalhost ? "127.0.0.1" : url.IdnHost, out var address) || !IPAddress.IsLoopback(address))
        {
            throw CommandException.BadInput(
                $"--urls: '{text}' is beyond loopback. The service asks for no key, so it listens only on 127.0.0.1, [::1] or localhost.");
        }

        var endpoint = new IPEndPoint(address, url.Port);
        return Ports.WhyTaken(endpoint) switch
        {
            null => isLocalhost && url.Port != 0 ? $"http://localhost:{url.Port}" : $"http://{endpoint}",
            { SocketErrorCode: SocketError.AddressAlreadyInUse } => throw CommandException.Failure(
                $"Port {url.Port} is in use. Stop what listens on {text}, or choose another port with --urls."),
            var error => throw CommandException.Failure($"Cannot listen on {text}: {error.Message}. Choose another address with --urls."),
        };
    }
}
