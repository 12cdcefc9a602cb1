namespace OrbitalGrains.Grains.Plans;

/// <summary>The service will not take this work now, and may later.</summary>
internal sealed class BusyException(string message) : Exception(message);
