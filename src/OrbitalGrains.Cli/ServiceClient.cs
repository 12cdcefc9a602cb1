using System.CommandLine;
using System.Net;
using System.Text.Json;
using OrbitalGrains.Cli.Access;
using OrbitalGrains.Gateway.Access;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Cli;

/// <summary>Calls a running <c>orbital serve</c>.</summary>
internal static class ServiceClient
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);
    private static readonly JsonSerializerOptions Strict = new(Json.Options) { RespectRequiredConstructorParameters = true };

    public static Task<T> PostAsync<T>(ParseResult parsed, string route, byte[] body, CancellationToken cancellation) =>
        SendAsync<T>(HttpMethod.Post, parsed, route, body, cancellation);

    public static async Task<T> SendAsync<T>(
        HttpMethod method, ParseResult parsed, string route, byte[]? body, CancellationToken cancellation)
    {
        var server = parsed.GetAddress(ServiceOptions.Server);
        using var http =
            new HttpClient(new SocketsHttpHandler { UseProxy = !server.IsLoopback, AllowAutoRedirect = false }) { Timeout = Patience };
        try
        {
            using var request = new HttpRequestMessage(method, server.AbsoluteUri.TrimEnd('/') + route);
            request.Content = body is null ? null : new ByteArrayContent(body);
            if (parsed.GetKey() is { } key)
            {
                request.Headers.Add(AccessMiddleware.KeyHeader, key);
            }

            using var response = await http.SendAsync(request, cancellation);
            var answer = await response.Content.ReadAsByteArrayAsync(cancellation);
            if (response.IsSuccessStatusCode)
            {
                return Parse<T>(answer, server);
            }

            var isInputAtFault = response.StatusCode
                is HttpStatusCode.BadRequest or HttpStatusCode.NotFound or HttpStatusCode.Conflict or HttpStatusCode.RequestEntityTooLarge;
            throw new CommandException(isInputAtFault ? ExitCode.BadInput : ExitCode.Failure, Parse<Refusal>(answer, server).Error.Message);
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException { InnerException: TimeoutException })
        {
            throw CommandException.Failure(
                $"No service answers at {server}: {error.Message}\n"
                + "Start one with 'orbital serve', or name one with --server. "
                + "'orbital run' and 'orbital plan' need none: they take --elements.");
        }
    }

    private static T Parse<T>(byte[] answer, Uri server)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(answer, Strict) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw CommandException.Failure($"What answers at {server} is not an OrbitalGrains service. Name one with --server.");
        }
    }

    private sealed record Refusal(ApiError Error);
}
