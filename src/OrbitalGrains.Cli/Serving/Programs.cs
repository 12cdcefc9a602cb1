namespace OrbitalGrains.Cli.Serving;

internal static class Programs
{
    /// <summary>The full path of a program on the PATH, or null.</summary>
    public static string? Find(string name)
    {
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ".cmd"] : [""];
        return (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(folder => endings, (folder, ending) => Path.GetFullPath(Path.Combine(folder, name + ending)))
            .FirstOrDefault(File.Exists);
    }

    /// <summary>Finds <c>node</c> or <c>npm</c>, or says how to do without.</summary>
    public static string OfNode(string name) => Find(name) ?? throw CommandException.Failure(
        $"'{name}' is not on the PATH, and the built-in storage (Azurite) needs it. Install Node.js 20 or later with npm, "
        + "or pass --storage with an Azure Storage connection string, or --storage memory to keep nothing.");
}
