using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using OrbitalGrains.Orbits.Text;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;
using Tomlyn;
using Tomlyn.Model;
using Tomlyn.Parsing;

namespace OrbitalGrains.Execution.Requests;

/// <summary>Reads TOML as people save it, and gives it the shape of JSON, so that the readers of fields serve both.</summary>
internal static class TomlBody
{
    // The parser keeps a tree of every token. A fleet of 20,000 satellites with inline orbits has about 400,000 of these.
    private const int MostMarks = 500_000;

    /// <param name="reshape">Takes the place of <see cref="ToJson"/> for the whole file.</param>
    /// <exception cref="RequestException">It is not TOML.</exception>
    public static Field Parse(ReadOnlySpan<byte> body, Func<TomlTable, JsonNode>? reshape = null)
    {
        var table = Read(TextDecoder.Decode(body, out var guess).Replace("\r\n", "\n").Replace('\r', '\n'));
        var findings = new Findings();
        if (guess is not null)
        {
            findings.Warn("guessed_encoding", guess);
        }

        return new(findings, "", JsonSerializer.SerializeToElement((reshape ?? ToJson)(table)));
    }

    public static JsonNode ToJson(object? value) => value switch
    {
        TomlTable table => new JsonObject(table.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)ToJson(pair.Value)))),
        IEnumerable<object?> list => new JsonArray([.. list.Select(ToJson)]),
        bool flag => flag,
        long number => number,
        double number when double.IsFinite(number) => number,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private static TomlTable Read(string text)
    {
        if (text.Count(c => c is '\n' or ',' or '=' or '.' or '[' or '{') > MostMarks)
        {
            throw new RequestException(
                RequestException.InvalidBody, $"The TOML has more than {MostMarks} lines, keys and values. Send so large a file as JSON.");
        }

        try
        {
            // Only the syntax parser refuses a table or a key that is given twice.
            SyntaxParser.ParseStrict(text);
            return TomlSerializer.Deserialize<TomlTable>(text, new TomlSerializerOptions { MaxDepth = 16 })!;
        }
        catch (TomlException error)
        {
            var cause = error.Diagnostics is [var first, ..] ? first.Message : error.Message;
            var (line, column) =
                error.Diagnostics is [{ Span.Start: var at }, ..] ? (at.Line + 1, at.Column + 1) : (error.Line, error.Column);
            throw new RequestException(
                RequestException.InvalidBody, $"The TOML cannot be read at line {line ?? 1}, column {column ?? 1}: {Wording.Clip(cause)}");
        }
    }
}
