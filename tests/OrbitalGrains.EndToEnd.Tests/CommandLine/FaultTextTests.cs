using System.Text.Json;
using OrbitalGrains.Cli;
using OrbitalGrains.Cli.Running;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.EndToEnd.Tests.CommandLine;

public sealed class FaultTextTests
{
    [Theory]
    [InlineData("Temperature=-5.5@Pump:A:60", """{"type": "Temperature", "value": "-5.5", "satellite_id": "Pump:A", "at_s": "60"}""")]
    [InlineData("isl-down@c+++30", """{"type": "isl-down", "value": null, "step_id": "c++", "after_s": "30"}""")]
    [InlineData(""" {"type": "depart", "step_id": "c++",}""", """{"type": "depart", "step_id": "c++"}""")]
    public void A_fault_is_read_from_its_shorthand_or_from_JSON(string text, string json) =>
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(json), FaultText.ToJson(text)));

    [Fact]
    public void A_fault_in_no_known_form_is_shown_the_forms() =>
        Assert.Contains("TYPE[=VALUE]@SATELLITE:AT_S", Assert.Throws<CommandException>(() => FaultText.ToJson("battery")).Message);

    [Theory]
    [InlineData("battery=8@900:60")]
    [InlineData("""{"type": "temperature", "value": 90, "step_id": "c++", "after_s": 10}""")]
    public void A_damaged_fault_is_read_or_refused(string seed)
    {
        const string Marks = "@:+={}[]\",\\-e019 \n\0é\ud800";
        var random = new Random(3);
        var errors = Enumerable.Range(0, 1000).Select(_ =>
        {
            var at = random.Next(seed.Length);
            var text = seed.Remove(at, random.Next(2)).Insert(at, Marks[random.Next(Marks.Length)].ToString());
            return Record.Exception(() => FaultText.ToJson(text));
        }).ToList();

        Assert.All(errors, error => Assert.True(error is null or CommandException or RequestException, $"{error}"));
        Assert.Contains(null, errors);
        Assert.Contains(errors, error => error is not null);
    }
}
