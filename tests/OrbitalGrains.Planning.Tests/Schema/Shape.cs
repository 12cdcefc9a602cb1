using System.Text.Json.Nodes;

namespace OrbitalGrains.Planning.Tests.Schema;

/// <summary>What the schema says of one value: its own keywords, with those of its references and alternatives behind them.</summary>
internal sealed class Shape(JsonObject node)
{
    public static string FilePath { get; } = Repository.PathOf("schema/request.schema.json");

    public static Shape Request { get; } = new(JsonNode.Parse(File.ReadAllText(FilePath))!.AsObject());

    /// <summary>Where it stands in the schema's file.</summary>
    public string Place => node.GetPath();

    public Dictionary<string, Shape> Properties =>
        this["additionalProperties"]?.Parent!["properties"]!.AsObject().ToDictionary(p => p.Key, p => new Shape(p.Value!.AsObject())) ?? [];

    public Shape? Items => this["items"] is JsonObject items ? new(items) : null;

    public JsonNode? this[string keyword] => Layers(node).Select(layer => layer[keyword]).FirstOrDefault(value => value is not null);

    /// <summary>Every field of every object that may stand in this value, at any depth.</summary>
    public IEnumerable<Shape> Fields() =>
        Properties.Values.SelectMany(field => field.Fields().Prepend(field)).Concat(Items?.Fields() ?? []);

    public override string ToString() => Place;

    private static IEnumerable<JsonObject> Layers(JsonObject own)
    {
        var referred = ((string?)own["$ref"])?.Split('/')[1..].Aggregate(own.Root, (outer, key) => outer[key]!);
        return (own["anyOf"]?.AsArray() ?? []).Prepend(referred).OfType<JsonObject>().SelectMany(Layers).Prepend(own);
    }
}
