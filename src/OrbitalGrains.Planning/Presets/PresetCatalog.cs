using System.Text.Json;

namespace OrbitalGrains.Planning.Presets;

/// <param name="Steps">How many steps the job has.</param>
/// <param name="Job">The job file, which can be sent as a <c>custom_job</c>.</param>
internal sealed record Preset(string Id, string Name, string Description, string Category, int Steps, JsonElement Job);

/// <summary>The ready-made jobs. Each is an ordinary job file, and is read like any other.</summary>
internal static class PresetCatalog
{
    public static IReadOnlyList<Preset> All { get; } =
    [
        Load("onboard-ml-inference", "machine-learning"),
        Load("split-learning", "machine-learning"),
        Load("earth-observation-qa", "earth-observation"),
        Load("federated-learning", "machine-learning"),
        Load("resilient-store-forward", "data-relay"),
    ];

    private static Preset Load(string id, string category)
    {
        using var file = typeof(PresetCatalog).Assembly.GetManifestResourceStream(typeof(PresetCatalog), $"{id}.json")!;
        var job = JsonSerializer.Deserialize<JsonElement>(file);
        return new(id, Text("name"), Text("description"), category, job.GetProperty("steps").GetArrayLength(), job);

        string Text(string name) => job.GetProperty(name).GetString()!;
    }
}
