using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OrbitalGrains.Execution.Requests;
using OrbitalGrains.Orbits.Text;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;
using Tomlyn.Model;

namespace OrbitalGrains.Execution.Fleets.Requests;

/// <summary>Tells JSON from TOML by the content, and gives TOML the shape of JSON, so that one reader serves both.</summary>
internal static partial class FleetFile
{
    private const string Section = "satellites";
    private const string Defaults = "_default";

    // A table with one of these names, or with a name that begins with an underscore, is a setting and not a satellite.
    private static readonly HashSet<string> TableSettings =
        new(["bus", "orbit", "fleet", "ground_stations"], StringComparer.OrdinalIgnoreCase);

    /// <exception cref="RequestException">It is neither.</exception>
    public static Field Parse(ReadOnlySpan<byte> body, RequestLimits? limits = null)
    {
        var file = JsonStart().IsMatch(TextDecoder.Decode(body)) ? JsonBody.Parse(body, limits) : TomlBody.Parse(body, Reshape);
        file.Findings.Limits = limits ?? RequestLimits.Default;
        return file;
    }

    private static JsonObject Reshape(TomlTable file)
    {
        var (root, fleet) = (new JsonObject(), new JsonArray());
        foreach (var (key, value) in file)
        {
            if (!IsGroup(key, value))
            {
                root[key] = ToJson(value);
            }
            else if (key.Equals(Section, StringComparison.OrdinalIgnoreCase))
            {
                foreach (var (type, table) in Groups((TomlTable)value))
                {
                    AddType(fleet, type, table, Settings((TomlTable)value, []));
                }
            }
            else
            {
                AddType(fleet, key, (TomlTable)value, []);
            }
        }

        if (fleet.Count > 0 && !root.TryAdd("fleet", fleet))
        {
            throw new RequestException(
                RequestException.InvalidBody, "The TOML has both a fleet list and [Type.Name] tables. Keep one of the two forms.");
        }

        return root;
    }

    /// <summary>A type's own settings hold for all its satellites. A table with no satellites under it is one itself.</summary>
    private static void AddType(JsonArray fleet, string type, TomlTable table, JsonObject inherited)
    {
        var shared = Settings(table, inherited);
        var entries = Groups(table).Select(group => (Name: $"{type}.{group.Name}", Entry: Settings(group.Table, shared, all: true)));
        foreach (var (name, entry) in entries.DefaultIfEmpty((type, shared)))
        {
            if (!entry.Any(field => field.Key.Equals("name", StringComparison.OrdinalIgnoreCase)))
            {
                entry["name"] = name;
            }

            fleet.Add(entry);
        }
    }

    private static bool IsGroup(string key, object value) => value is TomlTable && !key.StartsWith('_') && !TableSettings.Contains(key);

    private static IEnumerable<(string Name, TomlTable Table)> Groups(TomlTable table) =>
        table.Where(pair => IsGroup(pair.Key, pair.Value)).Select(pair => (pair.Key, (TomlTable)pair.Value));

    /// <summary>A table's settings, laid over inherited ones. Inner tables are merged key by key.</summary>
    private static JsonObject Settings(TomlTable table, JsonObject inherited, bool all = false)
    {
        var settings = table.TryGetValue(Defaults, out var defaults) && defaults is TomlTable below
            ? Settings(below, inherited, all: true)
            : inherited.DeepClone().AsObject();
        foreach (var (key, value) in table.Where(pair => pair.Key != Defaults && (all || !IsGroup(pair.Key, pair.Value))))
        {
            settings[key] = value is TomlTable inner && settings[key] is JsonObject older
                ? Settings(inner, older, all: true) : ToJson(value);
        }

        return settings;
    }

    private static JsonNode ToJson(object? value) => value is TomlTable table ? Settings(table, [], all: true) : TomlBody.ToJson(value);

    // No TOML file begins like this. An empty file and a JSON list go to the JSON reader too, which says what is wanted.
    [GeneratedRegex("""^\s*($|[{/]|\[\s*[{\]])""")]
    private static partial Regex JsonStart();
}
