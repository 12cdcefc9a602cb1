namespace OrbitalGrains.Planning.Requests;

/// <summary>One thing that is wrong with a request.</summary>
/// <param name="Field">The path to the field, such as <c>custom_job.steps[2].duration_s</c>.</param>
/// <param name="Message">Stands alone: it names the field, the wrong value and what would be right.</param>
public sealed record RequestFault(string Field, string Message);

/// <summary>A request that cannot be read, or that has faults. The message holds them all.</summary>
public sealed class RequestException : Exception
{
    /// <summary>The request is not a JSON object. The message gives the line and the column.</summary>
    public const string InvalidBody = "invalid_body";

    /// <summary>Fields are wrong or missing, and <see cref="Faults"/> lists them.</summary>
    public const string ValidationError = "validation_error";

    internal RequestException(string code, string message)
        : base(message) => Code = code;

    /// <summary><see cref="InvalidBody"/> or <see cref="ValidationError"/>.</summary>
    public string Code { get; }

    /// <summary>The first 50 faults. Empty for a request that is not JSON.</summary>
    public IReadOnlyList<RequestFault> Faults { get; internal init; } = [];
}
