using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.WebUtilities;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Gateway.Agents;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Gateway.Problems;

/// <summary>The <c>error</c> member of a problem.</summary>
internal sealed record ApiError(
    string Code,
    string Message,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<RequestFault>? Faults = null)
{
    /// <summary>With a conflict over an <c>Idempotency-Key</c>: the deployment that has it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? DeploymentId { get; init; }

    public static ApiError Of(RequestException error) => new(error.Code, error.Message, error.Faults.Count > 0 ? error.Faults : null);

    public static ApiError Of(PlanningException error) => new("planning_failed", error.Message);
}

/// <summary>Every error answer: RFC 9457, with <c>error: {code, message}</c> beside it.</summary>
internal static class Problem
{
    public static ProblemHttpResult Of(int status, ApiError error) => TypedResults.Problem(
        error.Message,
        statusCode: status,
        title: ReasonPhrases.GetReasonPhrase(status),
        extensions: new Dictionary<string, object?> { ["error"] = error });

    public static ProblemHttpResult Forbidden(string message) => Of(StatusCodes.Status403Forbidden, new("forbidden", message));

    public static ProblemHttpResult NotFound(string message) => Of(StatusCodes.Status404NotFound, new("not_found", message));

    public static ProblemHttpResult NoSuch(string kind, string id) => NotFound($"There is no {kind} {Wording.Quote(id)}.");

    public static ProblemHttpResult NotRegistered(NotRegisteredException error) =>
        Of(StatusCodes.Status404NotFound, new(AgentRequests.NotRegisteredCode, error.Message));

    public static ProblemHttpResult Conflict(string message, string? deploymentId = null) =>
        Of(StatusCodes.Status409Conflict, new("conflict", message) { DeploymentId = deploymentId });

    public static ProblemHttpResult Unavailable(string message) => Of(StatusCodes.Status503ServiceUnavailable, new("unavailable", message));
}
