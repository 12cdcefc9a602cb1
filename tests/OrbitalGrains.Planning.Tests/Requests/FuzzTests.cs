using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Planning.Tests.Requests;

public sealed class FuzzTests
{
    private static readonly string Seed = Sample.Body("""
        'satellite_id': null, 'bus': {'class': 'smallsat', 'compute_speed': 2, 'battery_wh': 900, 'thermal_tau_s': 600, 'isl_terminals': 1},
        'fleet': [
          {'satellite_id': 900, '_role': 'none', '_conditions': {'require_starting_after': ['paper']}},
          {'satellite_id': 901, 'role': 'relay'},
          {'name': 'paper', 'orbit': {'altitude_km': 700, 'inclination_deg': 98, 'eccentricity': 0.01, 'raan_deg': 5}},
          {'tle': ['1 00005U 26001A   26079.00000000  .00000000  00000-0  10000-3 0    11',
                   '2 00005  53.0000  10.0000 0001000  20.0000  30.0000 15.00000000    18']}],
        'options': {'start_time': '2026-03-20T00:00:00Z', 'prediction_hours': 1, 'min_elevation_deg': 5, 'track_step_s': 900,
                    'ground_stations': [{'id': 'home', 'lat': 10, 'lon': 20, 'alt_m': 30, 'antennas': 2}]},
        'policy': {'objective': 'balanced', 'deadline_orbits': 2, 'min_delivery_confidence': 0.9},
        'security': {'encryption': 'none', 'allowed_ground_stations': ['home'], 'require_authenticated_uplink': true},
        'custom_job': {'name': 'all', 'steps': [
          {'id': 'a', 'input_mb': 9, 'data_reduction_ratio': 0.5, 'target': {'lat': 1, 'lon': 2}, 'eligible_satellites': [900, 'paper']},
          {'id': 'b', 'type': 'eclipse', 'duration_s': 30, 'energy_budget_wh': 2, 'min_battery_soc': 0.3, 'requires': {'power_w': 9}},
          {'id': 'c', 'type': 'window', 'min_tier': 'minimal', 'quality_tiers': {'standard': {'compute_s': 5}}, 'checkpoint_interval_s': 1},
          {'id': 'd', 'type': 'pass', 'max_segments': 2, 'depends_on': ['a', 'b'], '_require_starting_after': 'alpha'},
          {'id': 'e', 'location': 'either', 'depends_on': ['c', 'd'], 'satellite_id': 5, 'checkpoint_mb': 1}]}
        """);

    private static readonly string[] Oddities =
    [
        "null", "true", "0", "-0.0", "-1", "1", "80", "90", "0.99", "1e-300", "1e-6", "1e8", "1e9", "1e999",
        "99999999999999999999999999999999", "\"\"", "\" \"",
        "\"NaN\"", "\"-Infinity\"", "\"ground\"", "\"relay\"", "\"a\"", "\"\\u0000\"", "\"😀\"", "\"0001-01-01T00:00+14:00\"",
        "\"2199-12-31\"", "\"1957-01-01\"", "[]", "[null]", "[[1]]", "[{}]", "{}", "{\"\": {}}",
    ];

    [Fact]
    public void A_request_with_odd_values_is_read_or_refused()
    {
        var random = new Random(1);
        var read = 0;
        for (var round = 0; round < 1500; round++)
        {
            var request = JsonNode.Parse(Seed)!;
            for (var changes = random.Next(1, 3); changes > 0; changes--)
            {
                var nodes = Descendants(request).ToList();
                var other = random.Next(4) == 0 ? nodes[random.Next(nodes.Count)].ToJsonString() : Oddities[random.Next(Oddities.Length)];
                Replace(nodes[random.Next(nodes.Count)], JsonNode.Parse(other));
            }

            read += IsRead(Encoding.UTF8.GetBytes(request.ToJsonString())) ? 1 : 0;
        }

        Assert.InRange(read, 100, 1400);
    }

    [Fact]
    public void A_damaged_body_is_read_or_refused()
    {
        var random = new Random(2);
        var read = 0;
        for (var round = 0; round < 1500; round++)
        {
            var body = Encoding.UTF8.GetBytes(Seed).ToList();
            var at = random.Next(body.Count);
            body.RemoveRange(at, Math.Min(random.Next(3), body.Count - at));
            body.Insert(at, random.Next(2) == 0 ? (byte)random.Next(256) : body[random.Next(body.Count)]);
            read += IsRead([.. body]) ? 1 : 0;
        }

        Assert.InRange(read, 100, 1400);
    }

    /// <summary>Any exception but the two that users are shown fails the test. What is read must be fit to plan and to store.</summary>
    private static bool IsRead(byte[] body)
    {
        try
        {
            var environment = EnvironmentRequest.Read(body, Sample.Start).Resolve(Sample.Catalog);
            var mission = PlanRequest.Read(body, Sample.Start).Resolve(Sample.Catalog).Mission;
            Assert.Equal(mission.Job.Steps.Count, new JobGraph(mission.Job).TopologicalOrder.Length);
            Assert.NotEmpty(JsonSerializer.Serialize(mission, Json.Options));
            Assert.NotEmpty(JsonSerializer.Serialize(EnvironmentDocument.Create(environment), Json.Options));
            return true;
        }
        catch (Exception error) when (error is RequestException or PlanningException)
        {
            return false;
        }
    }

    private static void Replace(JsonNode node, JsonNode? other)
    {
        if (node.Parent is JsonArray list)
        {
            list[node.GetElementIndex()] = other;
        }
        else
        {
            node.Parent![node.GetPropertyName()] = other;
        }
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node) =>
        (node as JsonArray ?? (node as JsonObject)?.Select(field => field.Value) ?? []).OfType<JsonNode>()
            .SelectMany(child => Descendants(child).Prepend(child));
}
