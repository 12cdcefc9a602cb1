using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace OrbitalGrains.Orbits.Elements.Formats;

/// <summary>OMM as JSON: an array of records, a lone one, one on each line, or any of those inside a wrapper.</summary>
internal static partial class OmmJson
{
    private static readonly JsonReaderOptions Options =
        new() { AllowTrailingCommas = true, AllowMultipleValues = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>Null if the text is not JSON.</summary>
    public static IEnumerable<OmmRecord>? Records(string text, ReadLog log)
    {
        if (Opening().Match(text) is not { Success: true } opening)
        {
            return null;
        }

        // Python writes NaN bare. In quotes it spoils one record and not the file.
        var json = Encoding.UTF8.GetBytes(BareNonFinite().Replace(text[opening.Index..], "\":\"$1\""));
        return Walk(json, firstLine: text.AsSpan(0, opening.Index).Count('\n') + 1, log);
    }

    private static IEnumerable<OmmRecord> Walk(byte[] json, int firstLine, ReadLog log)
    {
        var cursor = new Cursor(json, firstLine, log);
        while (cursor.NextRecord() is { } record)
        {
            yield return record;
        }
    }

    [GeneratedRegex("""^[ \t]*(?:\[\s*(?:[{\]]|/[/*])|\{\s*(?:["'}]|/[/*]))""", RegexOptions.Multiline)]
    private static partial Regex Opening();

    [GeneratedRegex("""(?<!\\)" ?: ?(NaN|-?Infinity)(?=\s*[,}])""")]
    private static partial Regex BareNonFinite();

    /// <summary>Holds the reader's place between records, since the reader itself cannot outlive a call.</summary>
    private sealed class Cursor(byte[] json, int firstLine, ReadLog log)
    {
        private readonly Stack<OmmRecord> _open = [];
        private JsonReaderState _state = new(Options);
        private int _consumed, _countedBytes, _countedLines;

        public OmmRecord? NextRecord()
        {
            var reader = new Utf8JsonReader(json.AsSpan(_consumed), isFinalBlock: true, _state);
            try
            {
                var record = ReadRecord(ref reader);
                (_consumed, _state) = (_consumed + (int)reader.BytesConsumed, reader.CurrentState);
                return record;
            }
            catch (JsonException fault)
            {
                log.Skip(
                    firstLine + (int)fault.LineNumber.GetValueOrDefault(),
                    $"The JSON is broken or cut short at column {fault.BytePositionInLine + 1}, and nothing after that was read.");
                return null;
            }
        }

        private OmmRecord? ReadRecord(ref Utf8JsonReader reader)
        {
            string? keyword = null;
            while (reader.Read())
            {
                if (keyword is not null && reader.TokenType != JsonTokenType.Null)
                {
                    _open.Peek().Set(keyword, TextOf(ref reader));
                }

                keyword = reader.TokenType == JsonTokenType.PropertyName ? OmmRecord.KeywordOf(TextOf(ref reader)) : null;
                if (reader.TokenType == JsonTokenType.StartObject)
                {
                    _open.Push(new OmmRecord(LineAt(_consumed + (int)reader.TokenStartIndex)));
                }
                else if (reader.TokenType == JsonTokenType.EndObject && _open.Pop() is var record)
                {
                    // An item of the outermost array is meant as a record even if it has none of the keywords.
                    if (!record.IsEmpty || (_open.Count == 0 && reader.CurrentDepth == 1))
                    {
                        return record;
                    }
                }
            }

            return null;
        }

        private static string TextOf(ref Utf8JsonReader reader)
        {
            try
            {
                return reader.ValueIsEscaped ? reader.GetString()! : Encoding.UTF8.GetString(reader.ValueSpan);
            }
            catch (InvalidOperationException)
            {
                // An escape that is half a surrogate pair stays as it was written.
                return Encoding.UTF8.GetString(reader.ValueSpan);
            }
        }

        private int LineAt(int position)
        {
            _countedLines += json.AsSpan(_countedBytes..position).Count((byte)'\n');
            _countedBytes = position;
            return firstLine + _countedLines;
        }
    }
}
