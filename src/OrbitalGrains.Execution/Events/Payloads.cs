using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Execution.Events;

/// <summary>Turns objects into events' payloads: fields in snake_case, numbers to six decimals, and nothing for a null.</summary>
internal static class Payloads
{
    private static readonly JsonSerializerOptions Options = new(Json.Options)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new RoundingConverter() },
    };

    public static JsonElement Of(object payload) => payload as JsonElement? ?? JsonSerializer.SerializeToElement(payload, Options);

    /// <summary>One payload with the fields of both.</summary>
    public static JsonElement Merge(object first, object second)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            writer.WriteStartObject();
            foreach (var field in Of(first).EnumerateObject().Concat(Of(second).EnumerateObject()))
            {
                field.WriteTo(writer);
            }

            writer.WriteEndObject();
        }

        return JsonElement.Parse(buffer.WrittenSpan);
    }

    private sealed class RoundingConverter : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(Math.Round(value, 6));
    }
}
