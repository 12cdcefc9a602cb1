namespace OrbitalGrains.Planning;

/// <summary>A well-formed request for which there is no plan. The message names the step or satellite, and the limit that binds.</summary>
public sealed class PlanningException(string message) : Exception(message);
