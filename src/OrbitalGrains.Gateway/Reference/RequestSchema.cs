using System.Text.Json.Nodes;

namespace OrbitalGrains.Gateway.Reference;

/// <summary>The JSON Schema of a request: as editors fetch it, and cut into components of the OpenAPI document.</summary>
internal static class RequestSchema
{
    private const string FileName = "request.schema.json";
    private const string Definitions = "$defs";

    public static string Text { get; } = Read();

    /// <summary>Adds <c>PlanInput</c> and its parts, and resolves what the other components take from the schema's file.</summary>
    public static void AddTo(JsonObject components)
    {
        var schema = JsonNode.Parse(Text)!.AsObject();
        foreach (var (name, definition) in schema[Definitions]!.AsObject().Where(definition => IsComponent(definition.Key)))
        {
            components[ComponentName(name)] = definition!.DeepClone();
        }

        components[ComponentName("Plan")] = new JsonObject(schema.Where(keyword => keyword.Key is not (['$', ..] or "title"))
            .Select(keyword => KeyValuePair.Create(keyword.Key, keyword.Value?.DeepClone())));
        Resolve(components, schema);
    }

    private static bool IsComponent(string definition) => char.IsUpper(definition[0]);

    private static string ComponentName(string definition) => $"{definition}Input";

    /// <summary>A reference to a component is pointed at it. Any other is written out, under the keywords that stand beside it.</summary>
    private static void Resolve(JsonNode? node, JsonObject schema)
    {
        while (node is JsonObject holder && ((string?)holder["$ref"])?.Split('/') is ["#" or $"{FileName}#", not "components", ..] path)
        {
            if (path is [_, Definitions, var name] && IsComponent(name))
            {
                holder["$ref"] = $"#/components/schemas/{ComponentName(name)}";
                break;
            }

            holder.Remove("$ref");
            foreach (var (keyword, value) in path[1..].Aggregate<string, JsonNode>(schema, (outer, key) => outer[key]!).AsObject())
            {
                holder.TryAdd(keyword, value?.DeepClone());
            }
        }

        foreach (var child in node is JsonObject members ? members.Select(member => member.Value) : node as JsonArray ?? [])
        {
            Resolve(child, schema);
        }
    }

    private static string Read()
    {
        using var reader = new StreamReader(typeof(RequestSchema).Assembly.GetManifestResourceStream(FileName)!);
        return reader.ReadToEnd();
    }
}
