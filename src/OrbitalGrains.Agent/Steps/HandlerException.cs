namespace OrbitalGrains.Agent.Steps;

/// <summary>A handler has failed. The message goes to the service.</summary>
internal sealed class HandlerException(string message) : Exception(message);
