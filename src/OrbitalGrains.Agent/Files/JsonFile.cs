using System.Text.Json;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Agent.Files;

/// <summary>The agent's state on disk. A crash leaves the old content or the new, never a mixture.</summary>
internal static class JsonFile
{
    private const int Format = 1;

    public static void Write<T>(string path, T value)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using (var file = File.Create($"{path}.new"))
        {
            JsonSerializer.Serialize(file, new Envelope<T>(Format, value), Json.Options);
            file.Flush(flushToDisk: true);
        }

        File.Move($"{path}.new", path, overwrite: true);
    }

    /// <returns>Null where there is no such file.</returns>
    public static T? Read<T>(string path)
        where T : class
    {
        try
        {
            return !File.Exists(path) ? null
                : JsonSerializer.Deserialize<Envelope<T>>(File.ReadAllBytes(path), Json.Options)
                    is { Format: Format, Value: { } value } ? value
                : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new IOException($"{path} is damaged, or of another version. Remove its folder to go on without it.", error);
        }
    }

    private sealed record Envelope<T>(int Format, T Value);
}
