using System.Text.Json;
using System.Text.Json.Serialization;

namespace OrbitalGrains.Planning;

/// <summary>The one JSON dialect of the API and of stored documents: names and words in snake_case.</summary>
internal static class Json
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    /// <summary>An enum's value as the API spells it, such as <c>min_latency</c>.</summary>
    public static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());
}
