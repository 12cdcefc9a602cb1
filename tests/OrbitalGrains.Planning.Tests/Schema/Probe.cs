using System.Text.Json;
using System.Text.Json.Nodes;
using OrbitalGrains.Execution.Requests;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;
using OrbitalGrains.Planning.Tests.Requests;

namespace OrbitalGrains.Planning.Tests.Schema;

/// <summary>One object of a valid request, whose fields are set in turn to see what the readers make of them.</summary>
internal sealed record Probe(JsonObject Holder, Shape Shape)
{
    // Between them they hold every kind of object, and leave out all that has a default.
    private static readonly string[] Requests =
    [
        """
        {"fleet": [{"satellite_id": "a", "orbit": {"altitude_km": 500}, "bus": {}}, {"satellite_id": 900}],
         "options": {"ground_stations": [{"id": "g", "lat": 1, "lon": 2}, {"id": "h", "latitude": 1, "longitude": 2}]},
         "policy": {}, "security": {},
         "custom_job": {"steps": [
           {"id": "plain", "requires": {}, "target": {"lat": 1, "lon": 2}}, {"id": "e", "type": "eclipse"}, {"id": "p", "type": "pass"},
           {"id": "w", "type": "window", "quality_tiers": {"minimal": {}, "standard": {}, "enhanced": {}, "maximum": {}}},
           {"id": "bare"}, {"id": "spelt out", "target": {"latitude": 1, "longitude": 2}}]},
         "run": {"faults": [{"type": "battery", "value": 5, "step_id": "e"}, {"type": "error", "satellite_id": "a", "at_s": 9}]}}
        """,
        """{"satellite_id": 900, "preset_id": "split-learning", "options": {}, "run": {}}""",
    ];

    public static IEnumerable<Probe> All => Requests.SelectMany(request => Within(JsonNode.Parse(request), Shape.Request));

    /// <summary>The object's path as faults give it.</summary>
    public string Path => Holder.GetPath().TrimStart('$', '.');

    /// <summary>The names that the object's reader asks for.</summary>
    public IReadOnlySet<string> KnownNames()
    {
        var namesByPath = new Dictionary<string, IReadOnlySet<string>>();
        Read(Holder.Root, (field, names) => namesByPath.TryAdd(field.Path, names));
        return namesByPath[Path];
    }

    /// <summary>All that the request means with the field set to a value, or left out for null. Or else, its faults.</summary>
    public (string? Meaning, IReadOnlyList<RequestFault> Faults) With(string name, JsonNode? value)
    {
        var before = Holder[name];
        Holder[name] = value?.DeepClone();
        try
        {
            return (Read(Holder.Root, onObjectRead: null), []);
        }
        catch (RequestException error)
        {
            return (null, error.Faults);
        }
        finally
        {
            Holder[name] = before;
        }
    }

    /// <summary>What the reader says that the field must be, if it is nonsense. Null where it is not read, or takes any text.</summary>
    public string? Wanted(string name) => With(name, "?").Faults.Where(fault => fault.Field == $"{Path}.{name}".TrimStart('.'))
        .Select(fault => fault.Message.Split("; it must be ").ElementAtOrDefault(1)).FirstOrDefault(wanted => wanted is not null);

    public override string ToString() => Path;

    private static string Read(JsonNode request, Action<Field, IReadOnlySet<string>>? onObjectRead)
    {
        var body = JsonBody.Parse(request.ToJsonString());
        body.Findings.OnObjectRead = onObjectRead;
        var read = PlanRequest.Read(body, Sample.Start);
        var mission = read.Resolve(Sample.Catalog).Mission;
        var (run, _) = RunSettingsReader.Read(read.Run, mission, defaultSpeed: 0);
        new Field(body.Findings, "run", read.Run ?? default).Object(fields => RunSettingsReader.Read(fields, new FaultReader(mission), 0));
        return JsonSerializer.Serialize(new { mission, hours = mission.Theatre.HorizonS / 3600, run }, Json.Options);
    }

    private static List<Probe> Within(JsonNode? value, Shape shape) => value switch
    {
        JsonObject holder => [new(holder, shape), .. holder.SelectMany(field => Within(field.Value, shape.Properties[field.Key]))],
        JsonArray list => [.. list.SelectMany(item => Within(item, shape.Items!))],
        _ => [],
    };
}
