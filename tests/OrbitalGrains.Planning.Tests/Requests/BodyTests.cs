using System.Text;
using System.Text.Json;
using OrbitalGrains.Planning.Requests;
using static OrbitalGrains.Planning.Tests.Requests.Sample;

namespace OrbitalGrains.Planning.Tests.Requests;

public sealed class BodyTests
{
    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_body_with_a_byte_order_mark_reads_like_a_clean_one(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var request = PlanRequest.Read([.. encoding.Preamble, .. encoding.GetBytes(Body())], Start).Resolve(Catalog);
        Assert.Equal(Written(Resolve()), Written(request));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void A_loosely_written_body_reads_like_a_clean_one(string lineEnd)
    {
        var loose = """
            // A comment, then fields in any case, numbers as text and nulls.
            { "$schema": "x", "about": "y", "Satellite_ID": "00900", "bus": "MicroSat", "policy": null, /* none */
              "options": { "start_time": "2026-03-20 02:00+02:00", },
              "custom_job": { "steps": [ { "id": "only", "description": "z", "location": "On-Board", "compute_s": " 1e1 " }, ], },
            }
            """;
        Assert.Equal(Written(Resolve()), Written(ResolveBody(loose.ReplaceLineEndings(lineEnd))));
    }

    [Theory]
    [InlineData("", "line 1, column 1")]
    [InlineData("[1]", "one object")]
    [InlineData("{\n\"é\": ]", "line 2, column 6")]
    [InlineData("{\r\"a\": NaN}", "line 2, column 6")]
    [InlineData("{\"a\": 1} {}", "line 1, column 10")]
    [InlineData("{\"a\": 1", "line 1")]
    [InlineData("{“a”: 1}", "U+201C")]
    [InlineData("{\"a\":\n \"\\ud800\"}", "line 2, column 2")]
    [InlineData("{\"\\udc00\": 1}", "surrogate")]
    public void What_is_not_a_json_object_is_refused_with_its_position(string body, string mention)
    {
        var error = Assert.Throws<RequestException>(() => PlanRequest.Read(Encoding.UTF8.GetBytes(body), Start));
        Assert.Equal(RequestException.InvalidBody, error.Code);
        Assert.Contains(mention, error.Message);
    }

    [Fact]
    public void Deep_nesting_is_refused() =>
        Assert.Contains("depth", Assert.Throws<RequestException>(() => ResolveBody("{\"a\":" + new string('[', 100_000))).Message);

    [Fact]
    public void A_guessed_encoding_gives_a_warning()
    {
        var request = PlanRequest.Read(Encoding.Latin1.GetBytes(Body().Replace("only", "café")), Start).Resolve(Catalog);
        Assert.Equal(("café", "guessed_encoding"), (request.Mission.Job.Steps[0].Id, request.Warnings.Single().Code));
    }

    [Fact]
    public void A_repeated_key_is_a_fault_only_if_its_values_differ()
    {
        Assert.Empty(ResolveBody(Body().Replace(":10", ":10,\"duration_s\":10")).Warnings);
        var error = Assert.Throws<RequestException>(() => ResolveBody(Body().Replace(":10", ":10,\"duration_s\":20")));
        Assert.Equal("custom_job.steps[0].duration_s", error.Faults.Single().Field);
    }

    [Theory]
    [InlineData("'polcy': {}", "polcy|policy")]
    [InlineData("'custom_job': {'steps': [{'id': 'a', 'compute_s': 1, 'duraton_s': 1}]}", "steps[0].duraton_s|nearest is duration_s")]
    [InlineData("'custom_job': {'steps': [{'id': 'a', 'compute_s': 1, 'requires': {'power': 1}}]}", "nearest is power_w")]
    [InlineData("'bus': {'batteryWh': 1}", "bus.batteryWh|battery_wh")]
    public void An_unknown_field_gives_a_warning_with_the_nearest_known_one(string changes, string mentions) =>
        WarnsOnce(changes, "unknown_field", mentions);

    [Fact]
    public void A_refusal_notes_the_misspelling_that_may_have_caused_it() =>
        Refused("'custom_job': {'stpes': []}", "custom_job.steps is missing|stpes");

    [Fact]
    public void Faults_of_both_stages_are_told_at_once()
    {
        var steps = Steps("{'id': 'one', 'duration_s': -1}, {'id': 'two', 'type': 'lunar', 'satellite_id': 5}");
        var error = Refused($"'satellite_id': 987654321, {steps}", "4 faults|-1|lunar|987654321|/v1/catalog");
        Assert.Equal(
            ["custom_job.steps[0].duration_s", "custom_job.steps[1].type", "satellite_id", "custom_job.steps[1].satellite_id"],
            error.Faults.Select(fault => fault.Field));
    }

    [Fact]
    public void Long_lists_of_faults_and_warnings_are_cut()
    {
        var faulty = string.Join(',', Enumerable.Range(0, 500).Select(i => $"{{'id': {i}, 'duration_s': 'long'}}"));
        Assert.Equal(50, Refused(Steps(faulty), "500 faults|450 more").Faults.Count);

        var warnings = Resolve(string.Join(',', Enumerable.Range(0, 500).Select(i => $"'extra{i}': 1"))).Warnings;
        Assert.Equal((101, "400 more warnings are not listed."), (warnings.Count, warnings[^1].Message));
    }

    [Fact]
    public void A_message_holds_no_control_character_and_no_long_value_of_the_user()
    {
        var message = Refused($"'bus': 'a\\u001b[2J\\n{new string('x', 5000)}'", "bus|microsat").Message;
        Assert.DoesNotContain(message, char.IsControl);
        Assert.InRange(message.Length, 1, 300);
    }

    [Fact]
    public void A_name_is_put_on_one_line() => Assert.Equal("two lines", Step("'name': 'two\\nlines\\u0000'").Name);

    [Fact]
    public void A_request_can_be_resolved_again_once_its_satellite_is_known()
    {
        var request = PlanRequest.Read(Encoding.UTF8.GetBytes(Body("'run': {'anything': [1]}")), Start);
        Assert.Throws<RequestException>(() => request.Resolve(_ => null));
        Assert.Empty(request.Resolve(Catalog).Warnings);
        Assert.Equal([900], request.CatalogNumbers);
        Assert.Equal("{\"anything\":[1]}", request.Run?.GetRawText());
    }

    private static string Written(ResolvedRequest request) => JsonSerializer.Serialize(request, Json.Options);
}
