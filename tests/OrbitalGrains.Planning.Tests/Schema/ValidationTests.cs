using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using OrbitalGrains.Execution.Requests;
using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Presets;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Tests.Requests;

namespace OrbitalGrains.Planning.Tests.Schema;

/// <summary>What an editor flags, by a validator that is not ours.</summary>
public sealed class ValidationTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromFile(Shape.FilePath);

    [Fact]
    public void The_schema_is_a_schema() =>
        Assert.True(MetaSchemas.Draft202012.Evaluate(JsonNode.Parse(File.ReadAllText(Shape.FilePath))).IsValid);

    [Fact]
    public void Every_example_is_valid_and_has_a_description()
    {
        var examples = Directory.GetFiles(Repository.PathOf("examples"), "*.json").Append(Repository.PathOf("examples/live/job.json"));
        Assert.All(examples, path => AssertValid(File.ReadAllText(path)));
        Assert.All(examples.SkipLast(1), path => Assert.EndsWith(".", (string?)JsonNode.Parse(File.ReadAllText(path))!["description"]));
    }

    [Fact]
    public void Every_preset_is_a_valid_job() => Assert.All(PresetCatalog.All, preset => AssertValid($"{{\"custom_job\": {preset.Job}}}"));

    [Fact]
    public Task The_job_of_a_plan_is_valid_when_it_is_sent_again() => Seeds.ForEachAsync(20, seed =>
    {
        var job = PlanRequest.Read(RandomRequests.Draw(seed, 4, 10), Sample.Start).Resolve(Sample.Catalog).Mission.Job;
        AssertValid(JsonSerializer.Serialize(new { custom_job = JobDocument.Of(job) }, Json.Options));
        return Task.CompletedTask;
    });

    [Fact]
    public void The_reference_requests_are_valid()
    {
        var cases = Directory.GetDirectories(Repository.SharedFile("acceptance/cases")).SelectMany(Directory.GetFiles).ToList();
        Assert.NotEmpty(cases);
        Assert.All(cases, path =>
        {
            var file = JsonNode.Parse(File.ReadAllText(path))!;
            var request = file["request"]!;
            if (file["workflow"] is { } workflow)
            {
                request["custom_job"] = JsonNode.Parse(File.ReadAllText(Repository.SharedFile($"data/workflows/{workflow}")));
            }
            else if (request["custom_job"] is null)
            {
                // A request for an environment has no job.
                request["preset_id"] ??= PresetCatalog.All[0].Id;
            }

            AssertValid(request.ToJsonString());
        });
    }

    [Theory]
    [InlineData("'$schema': 'request.schema.json', 'description': 'A test.', 'policy': {'about': 'Why.'}")]
    [InlineData("'satellite_id': '00900', 'bus': {'class': 'smallsat', 'uplink_mbps': 0}")]
    [InlineData("'custom_job': {'steps': [{'id': 1, 'compute_s': 5, 'output_mb': 2}, {'id': 2, 'duration_s': 1, 'depends_on': 1}]}")]
    [InlineData("'satellite_id': null, 'fleet': [900, {'norad_id': 901, '_autonomy': {'role': 'none'}, '_require_landing_after': 900}]")]
    [InlineData("'satellite_id': null, 'fleet': [900, {'norad_id': 901, '_role': 'NONE', '_conditions.require_landing_after': [900]}]")]
    [InlineData("'run': {'faults': [{'type': 'temperature', 'value': -40, 'step_id': 'only'}]}")]
    public void Other_names_and_short_forms_pass_with_no_warning(string changes)
    {
        AssertValid(Body(changes));
        Assert.Empty(WarningsOf(Body(changes)));
    }

    [Theory]
    [InlineData("'walker': 'D:550:53:72/6/1'", "/walker")]
    [InlineData("'satellite_id': 'ISS'", "/satellite_id")]
    [InlineData("'satellite_id': null, 'walker': '550:53:72/6/1'", "/walker")]
    [InlineData("'satellite_id': null, 'fleet': [{'orbit': {'altitude_km': 550}}]", "/fleet/0")]
    [InlineData("'satellite_id': null, 'fleet': [{'satellite_id': 900, '_role': 'VITAL'}]", "/fleet/0/_role")]
    [InlineData("'satellite_id': null, 'fleet': [{'satellite_id': 900, '_require_run_after': 901}]", "/fleet/0/_require_run_after")]
    [InlineData("'preset_id': 'split-learning'", "")]
    [InlineData("'custom_job': null", "")]
    [InlineData("'bus': 'cubesat'", "/bus")]
    [InlineData("'bus': {'initial_soc': 80}", "/bus/initial_soc")]
    [InlineData("'options': {'start_time': '24/07/2026'}", "/options/start_time")]
    [InlineData("'policy': {'objective': 'fastest'}", "/policy/objective")]
    [InlineData("'policy': {'min_delivery_confidence': 95}", "/policy/min_delivery_confidence")]
    [InlineData("'custom_job': {'steps': [{'duration_s': 5}]}", "/custom_job/steps/0")]
    [InlineData("'custom_job': {'steps': [{'id': 'a', 'duration_s': 5, 'dependson': []}]}", "/custom_job/steps/0/dependson")]
    [InlineData("'custom_job': {'steps': [{'id': 'a', 'duration_s': 5, 'energy_budget_wh': 5}]}", "/custom_job/steps/0")]
    [InlineData("'custom_job': {'steps': [{'id': 'a', 'type': 'pass', 'location': 'ground'}]}", "/custom_job/steps/0/location")]
    [InlineData("'custom_job': {'steps': [{'id': 'a', 'target': {'lat': -121, 'lon': 39}}]}", "/custom_job/steps/0/target/lat")]
    [InlineData("'run': {'faults': [{'type': 'battery', 'step_id': 'only'}]}", "/run/faults/0")]
    [InlineData("'run': {'faults': [{'type': 'battery', 'value': 120, 'step_id': 'only'}]}", "/run/faults/0/value")]
    [InlineData("'run': {'faults': [{'type': 'error', 'satellite_id': 900}]}", "/run/faults/0")]
    public void A_mistake_is_flagged_where_it_is_and_the_readers_object_too(string changes, string place)
    {
        Assert.Contains(place, Flagged(Body(changes)).Select(detail => detail.InstanceLocation.ToString()));
        var refusal = Record.Exception(() => Assert.NotEmpty(WarningsOf(Body(changes))));
        Assert.True(refusal is null or RequestException, refusal?.Message);
    }

    /// <summary>With the fields that the changes set to null taken out, since the schema flags a null.</summary>
    private static string Body(string changes)
    {
        var request = JsonNode.Parse(Sample.Body(changes))!.AsObject();
        request.Where(field => field.Value is null).ToList().ForEach(field => request.Remove(field.Key));
        return request.ToJsonString();
    }

    private static List<Warning> WarningsOf(string body)
    {
        var request = PlanRequest.Read(System.Text.Encoding.UTF8.GetBytes(body), Sample.Start);
        var resolved = request.Resolve(Sample.Catalog);
        return [.. resolved.Warnings, .. RunSettingsReader.Read(request.Run, resolved.Mission, defaultSpeed: 0).Warnings];
    }

    private static List<EvaluationResults> Flagged(string request) =>
        Failures(Schema.Evaluate(JsonNode.Parse(request), new() { OutputFormat = OutputFormat.Hierarchical })).ToList();

    private static IEnumerable<EvaluationResults> Failures(EvaluationResults results) =>
        results.IsValid || results.EvaluationPath is [.., "if"] ? [] : results.Details.SelectMany(Failures).Prepend(results);

    private static void AssertValid(string request) => Assert.Empty(
        Flagged(request).Where(detail => detail.HasErrors).Select(detail => $"{detail.InstanceLocation}: {detail.Errors!.First().Value}"));
}
