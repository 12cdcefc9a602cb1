using System.Text;
using System.Text.Json;
using OrbitalGrains.Orbits.Text;

namespace OrbitalGrains.Planning.Requests.Fields;

/// <summary>Reads a JSON object as people save it: in any usual encoding, with comments and trailing commas.</summary>
internal static class JsonBody
{
    private static readonly JsonReaderOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>The whole body as a field, with findings of its own.</summary>
    /// <exception cref="RequestException">It is not a JSON object.</exception>
    public static Field Parse(ReadOnlySpan<byte> body, RequestLimits? limits = null)
    {
        var root = Parse(TextDecoder.Decode(body, out var guess), limits);
        if (guess is not null)
        {
            root.Findings.Warn("guessed_encoding", guess);
        }

        return root;
    }

    /// <inheritdoc cref="Parse(ReadOnlySpan{byte}, RequestLimits)"/>
    public static Field Parse(string text, RequestLimits? limits = null)
    {
        limits ??= RequestLimits.Default;
        if (string.IsNullOrWhiteSpace(text))
        {
            throw Invalid([], 0, "it is empty. Send a JSON object.");
        }

        var utf8 = Encoding.UTF8.GetBytes(text.Replace("\r\n", "\n").Replace('\r', '\n'));
        try
        {
            Scan(utf8, limits);
        }
        catch (JsonException error)
        {
            throw Invalid(utf8, error);
        }

        var reader = new Utf8JsonReader(utf8, Lenient);
        return new Field(new Findings { Limits = limits }, "", JsonElement.ParseValue(ref reader));
    }

    /// <summary>Finds all that would throw later, while its position is still known.</summary>
    private static void Scan(byte[] utf8, RequestLimits limits)
    {
        var reader = new Utf8JsonReader(utf8, Lenient with { MaxDepth = limits.Nesting + 1 });
        if (reader.Read() && reader.TokenType != JsonTokenType.StartObject)
        {
            throw Invalid(utf8, reader.TokenStartIndex, "it must be one object, which begins with '{'.");
        }

        for (var tokens = 2; reader.Read(); tokens++)
        {
            if (tokens > limits.JsonTokens)
            {
                throw Invalid(utf8, reader.TokenStartIndex, $"it has over {limits.JsonTokens} names and values, the limit json_tokens.");
            }

            if (reader.CurrentDepth == limits.Nesting && reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
            {
                throw Invalid(utf8, reader.TokenStartIndex, $"its depth is over {limits.Nesting} levels, the limit nesting.");
            }

            try
            {
                _ = reader.ValueIsEscaped ? reader.GetString() : null;
            }
            catch (InvalidOperationException)
            {
                throw Invalid(utf8, reader.TokenStartIndex, "this text holds half of a surrogate pair. Write the whole character.");
            }
        }
    }

    private static RequestException Invalid(byte[] utf8, JsonException error)
    {
        var offset = 0;
        for (var line = 0; line < error.LineNumber; line++)
        {
            offset = Array.IndexOf(utf8, (byte)'\n', offset) + 1;
        }

        offset = (int)Math.Min(utf8.Length, offset + (error.BytePositionInLine ?? 0));
        Rune.DecodeFromUtf8(utf8.AsSpan(offset), out var found, out var length);

        // The reader's own message counts from 0, and names a character outside ASCII by its first byte.
        var cause = length > 1
            ? $"'{found}' (U+{found.Value:X4}) cannot stand here. Use plain quotes, spaces and minus signs."
            : error.Message.Split(" LineNumber:")[0];
        return Invalid(utf8, offset, cause);
    }

    private static RequestException Invalid(byte[] utf8, long offset, string cause)
    {
        var before = utf8.AsSpan(0, (int)offset);
        var column = Encoding.UTF8.GetCharCount(before[(before.LastIndexOf((byte)'\n') + 1)..]) + 1;
        return new(
            RequestException.InvalidBody, $"The JSON cannot be read at line {before.Count((byte)'\n') + 1}, column {column}: {cause}");
    }
}
