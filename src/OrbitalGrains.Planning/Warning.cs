namespace OrbitalGrains.Planning;

/// <summary>Something that did not stop a request, and that its sender should know.</summary>
public sealed record Warning(string Code, string Message);
