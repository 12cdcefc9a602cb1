using OrbitalGrains.Agent.Processes;

namespace OrbitalGrains.Cli.Serving;

internal static class Programs
{
    /// <summary>Finds <c>node</c> or <c>npm</c>, or says how to do without.</summary>
    public static string OfNode(string name) => ProgramPath.Find(name) ?? throw CommandException.Failure(
        $"'{name}' is not on the PATH, and the built-in storage (Azurite) needs it. Install Node.js 20 or later with npm, "
        + "or pass --storage with an Azure Storage connection string, or --storage memory to keep nothing.");
}
