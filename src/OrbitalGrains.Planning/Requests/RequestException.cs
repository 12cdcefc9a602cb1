namespace OrbitalGrains.Planning.Requests;

/// <param name="Field">The path to the field, such as <c>custom_job.steps[2].duration_s</c>.</param>
/// <param name="Message">Stands alone: it names the field, the wrong value and what would be right.</param>
public sealed record RequestFault(string Field, string Message);

/// <summary>A request that cannot be read, or that has faults. The message holds them all.</summary>
public sealed class RequestException(string code, string message) : Exception(message)
{
    public const string InvalidBody = "invalid_body";
    public const string ValidationError = "validation_error";

    /// <summary><see cref="InvalidBody"/> or <see cref="ValidationError"/>.</summary>
    public string Code { get; } = code;

    /// <summary>Empty for a body that is not JSON.</summary>
    public IReadOnlyList<RequestFault> Faults { get; init; } = [];
}
