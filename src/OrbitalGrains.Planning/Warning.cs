namespace OrbitalGrains.Planning;

/// <summary>Something that did not stop a request, and that its sender should know.</summary>
/// <param name="Code">A word that programs can rely on, such as <c>unknown_field</c>.</param>
/// <param name="Message">A sentence for people. Its wording may change.</param>
public sealed record Warning(string Code, string Message);
