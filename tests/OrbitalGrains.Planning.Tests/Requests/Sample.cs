using System.Text;
using System.Text.Json.Nodes;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Planning.Tests.Requests;

/// <summary>A small valid request, to be changed a field at a time. JSON is written with single quotes here.</summary>
internal static class Sample
{
    public static DateTimeOffset Start { get; } = new(2026, 3, 20, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Knows 900 to 902. The last two share a name.</summary>
    public static ElementSet? Catalog(long number) => number is >= 900 and <= 902
        ? new DesignOrbit(number - 300, 53).ToElements(Start) with { CatalogNumber = number, Name = number == 900 ? "ALPHA" : "TWIN" }
        : null;

    /// <param name="changes">Top-level fields to set, with no braces around them; null removes one.</param>
    public static string Body(string changes = "")
    {
        var request = Parse("""
            'satellite_id': 900, 'bus': 'microsat', 'options': {'start_time': '2026-03-20T00:00:00Z'},
            'custom_job': {'steps': [{'id': 'only', 'duration_s': 10}]}
            """);
        foreach (var (name, value) in Parse(changes))
        {
            request[name] = value?.DeepClone();
        }

        return request.ToJsonString();
    }

    public static string Steps(string steps) => $"'custom_job': {{'steps': [{steps}]}}";

    public static string Fleet(string entries) => $"'satellite_id': null, 'fleet': [{entries}]";

    public static ResolvedRequest ResolveBody(string body) => PlanRequest.Read(Encoding.UTF8.GetBytes(body), Start).Resolve(Catalog);

    public static ResolvedRequest Resolve(string changes = "") => ResolveBody(Body(changes));

    public static Step Step(string fields) => Resolve(Steps($"{{'id': 'only', {fields}}}")).Mission.Job.Steps.Single();

    /// <summary>Asserts a validation error that mentions each of the words, which are parted by '|'.</summary>
    public static RequestException Refused(string changes, string mentions)
    {
        var error = Assert.Throws<RequestException>(() => Resolve(changes));
        Assert.Equal(RequestException.ValidationError, error.Code);
        Assert.All(mentions.Split('|'), word => Assert.Contains(word, error.Message));
        return error;
    }

    public static void WarnsOnce(string changes, string code, string mentions)
    {
        var warning = Assert.Single(Resolve(changes).Warnings);
        Assert.Equal(code, warning.Code);
        Assert.All(mentions.Split('|'), word => Assert.Contains(word, warning.Message));
    }

    private static JsonObject Parse(string fields) => JsonNode.Parse($"{{{fields.Replace('\'', '"')}}}")!.AsObject();
}
