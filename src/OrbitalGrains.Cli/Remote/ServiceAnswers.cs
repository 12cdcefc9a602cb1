using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using OrbitalGrains.Gateway.Problems;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Cli.Remote;

/// <summary>The service cannot be reached now, and may be later.</summary>
internal sealed class OutageException(ApiError error) : CommandException(ExitCode.Failure, error);

/// <summary>Reads what a service answers, strictly enough to tell it from anything else that listens at an address.</summary>
internal static class ServiceAnswers
{
    private static readonly JsonSerializerOptions Strict = new(Json.Options)
    {
        RespectRequiredConstructorParameters = true,
        RespectNullableAnnotations = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(
            type => type.Properties.ToList().ForEach(property => property.IsRequired &= !property.IsGetNullable)),
    };

    /// <exception cref="JsonException">It lacks a member that may not be null, or is not JSON.</exception>
    public static T Parse<T>(ReadOnlySpan<byte> answer) => JsonSerializer.Deserialize<T>(answer, Strict) ?? throw new JsonException();

    /// <exception cref="JsonException">The answer is neither the service's nor that of a proxy in front of it.</exception>
    public static CommandException Refusal(Call call, HttpStatusCode status, byte[] answer, Uri server)
    {
        ApiError error;
        try
        {
            error = Parse<Problem>(answer).Error;
        }
        catch (JsonException)
            when (status is HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout)
        {
            return Unreachable(server, $"what stands in front of it says {(int)status}");
        }

        return status switch
        {
            HttpStatusCode.BadRequest or HttpStatusCode.NotFound or HttpStatusCode.Conflict or HttpStatusCode.RequestEntityTooLarge =>
                new CommandException(ExitCode.BadInput, error),
            HttpStatusCode.UnprocessableEntity => new CommandException(ExitCode.NoPlan, error),
            HttpStatusCode.ServiceUnavailable => new OutageException(error),

            // A reader has only gone too fast. A writer may have met a limit that no wait lifts.
            HttpStatusCode.TooManyRequests when call.Method == HttpMethod.Get => new OutageException(error),
            _ => new CommandException(ExitCode.Failure, error),
        };
    }

    public static OutageException Unreachable(Uri server, string cause) => new(new(
        "unreachable", $"No service answers at {server}: {cause}.\nStart one with 'orbital serve', or name one with --server."));

    public static CommandException Stranger(Uri server, HttpStatusCode? status) => new(ExitCode.Failure, new ApiError(
        "not_this_service",
        $"What answers at {server}{(status is null ? "" : $", with status {(int)status},")} is not an OrbitalGrains service. "
        + "Name one with --server."));

    private sealed record Problem(ApiError Error);
}
