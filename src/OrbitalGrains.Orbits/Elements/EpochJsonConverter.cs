using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace OrbitalGrains.Orbits.Elements;

/// <summary>An epoch as CelesTrak writes it: UTC, with six decimals and no zone. Public for source-generated serializers.</summary>
public sealed class EpochJsonConverter : JsonConverter<DateTimeOffset>
{
    /// <inheritdoc/>
    public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetDateTime() is { Kind: DateTimeKind.Unspecified } utc
            ? new DateTimeOffset(utc, TimeSpan.Zero)
            : reader.GetDateTimeOffset();

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff", CultureInfo.InvariantCulture));
}
