using System.Text.Json;
using System.Text.Json.Serialization;
using OrbitalGrains.Planning;
using Orleans.Storage;

namespace OrbitalGrains.Grains.Storage;

/// <summary>The form of everything that is stored: <c>{"format": 1, "value": …}</c>, with no CLR type name.</summary>
internal sealed class StoredFormat : IGrainStorageSerializer
{
    public const int Version = 1;

    /// <summary>The API's dialect, with infinities and with the fields of tuples.</summary>
    public static JsonSerializerOptions Options { get; } = new(Json.Options)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        IncludeFields = true,
    };

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(new Envelope<T>(Version, value), Options);

    /// <exception cref="InvalidDataException">The bytes are not in this format, or are in a newer version of it.</exception>
    public static T Read<T>(ReadOnlySpan<byte> stored)
    {
        try
        {
            // The version comes first, since a newer value may not parse at all.
            var version = VersionOf(stored);
            return version <= Version
                ? JsonSerializer.Deserialize<Envelope<T>>(stored, Options)!.Value
                : throw new InvalidDataException(
                    $"The stored data is in format {version}, and this OrbitalGrains reads formats up to {Version}. Upgrade it.");
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"The stored data is damaged: {error.Message}", error);
        }
    }

    public BinaryData Serialize<T>(T? input) => new(Write(input));

    public T Deserialize<T>(BinaryData input) => Read<T>(input);

    private static int VersionOf(ReadOnlySpan<byte> stored)
    {
        var reader = new Utf8JsonReader(stored);
        return reader.Read() && reader.Read() && reader.TokenType == JsonTokenType.PropertyName && reader.ValueTextEquals("format"u8)
            && reader.Read() && reader.TokenType == JsonTokenType.Number && reader.TryGetInt32(out var version)
            ? version
            : throw new JsonException("It does not begin with a format version.");
    }

    private sealed record Envelope<T>(int Format, T Value);
}
