namespace OrbitalGrains.Planning;

/// <summary>A well-formed request for which there is no plan. The message names the step or satellite, and the limit that binds.</summary>
public sealed class PlanningException : Exception
{
    internal PlanningException(string message)
        : base(message)
    {
    }

    internal static PlanningException AtLimit(string limit, string amount) => new(
        $"Planning needs more than {amount}, which is the limit {limit}. "
        + "Ask for fewer steps, satellites, stations or hours, or a lower options.effort.");
}
