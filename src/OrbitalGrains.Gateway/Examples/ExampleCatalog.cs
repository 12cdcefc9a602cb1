using System.Text.Json;

namespace OrbitalGrains.Gateway.Examples;

/// <param name="Json">The request, as its file has it.</param>
internal sealed record Example(string Name, string Description, string Json);

/// <summary>The requests of the repository's examples folder, built in so that an installed tool has them too.</summary>
internal static class ExampleCatalog
{
    private const string Folder = "examples/";

    // The one that shows the most, for a newcomer.
    private const string First = "wildfire";

    public static IReadOnlyList<Example> All { get; } =
    [
        .. typeof(ExampleCatalog).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Folder, StringComparison.Ordinal))
            .Select(Load)
            .OrderBy(example => example.Name != First).ThenBy(example => example.Name, StringComparer.Ordinal),
    ];

    public static Example? Find(string name) =>
        All.FirstOrDefault(example => example.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static Example Load(string resource)
    {
        using var reader = new StreamReader(typeof(ExampleCatalog).Assembly.GetManifestResourceStream(resource)!);
        var json = reader.ReadToEnd();
        return new(resource[Folder.Length..], JsonElement.Parse(json).GetProperty("description").GetString()!, json);
    }
}
