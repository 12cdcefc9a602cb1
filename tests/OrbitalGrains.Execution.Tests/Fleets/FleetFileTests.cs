using System.Text;
using System.Text.Json;
using OrbitalGrains.Execution.Fleets.Requests;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Execution.Tests.Fleets;

public sealed class FleetFileTests
{
    private const string Json = """
        {"bus": "smallsat", "fleet": [
          {"name": "Pump.A", "orbit": {"altitude_km": 550}, "_role": "NONE"},
          {"name": "Pump.B", "orbit": {"altitude_km": 550, "raan_deg": 9}, "_role": "NONE",
           "_require_starting_after": "Pump.A", "_conditional_transition_timeout": 5}]}
        """;

    private const string Plain = """
        bus = "smallsat"
        [Pump]
        orbit.altitude_km = 550
        _role = "none"
        [Pump.A]
        [Pump.B]
        orbit.raan_deg = 9
        _require_starting_after = ["Pump.A"]
        _conditional_transition_timeout = 5
        """;

    private const string Newer = """
        [satellites._default]
        bus = "smallsat"
        _autonomy.role = "NONE"
        [satellites.Pump.A]
        orbit = { altitude_km = 550 }
        [satellites.Pump.B]
        orbit = { altitude_km = 550, raan_deg = 9 }
        [satellites.Pump.B._conditions]
        require_starting_after = "Pump.A"
        transition_timeout = 5
        """;

    [Theory]
    [InlineData(Plain, "utf-8", "\n")]
    [InlineData(Plain, "utf-16", "\r\n")]
    [InlineData(Newer, "utf-8", "\r")]
    public void TOML_in_either_spelling_reads_as_the_JSON_does(string toml, string encodingName, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        byte[] file = [.. encoding.Preamble, .. encoding.GetBytes(toml.ReplaceLineEndings(lineEnd))];

        var (fleet, warnings) = FleetRequest.Read(file, PaperFleet.Now).Resolve(_ => null, PaperFleet.Now);

        Assert.Equal(JsonSerializer.Serialize(PaperFleet.Read(Json)), JsonSerializer.Serialize(fleet));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("# nothing yet", "[Camera.One]")]
    [InlineData("[A]\norbit.altitude_km = 550\n_role = NONE", "line 3")]
    [InlineData("[A]\n[A]", "line 2")]
    [InlineData("[Pump.A]", "Pump.A")]
    [InlineData("[A]\norbit.altitude_km = nan", "altitude_km")]
    [InlineData("fleet = [25544]\n[A]", "Keep one")]
    [InlineData("[A]\norbit.altitude_km = 550\n_require_starting_after = 'a'", "itself")]
    [InlineData("[A]\norbit.altitude_km = 550\n_require_run_after = 'B'", "condition on run")]
    public void A_faulty_file_is_refused_with_its_cause(string file, string cause) =>
        Assert.Contains(cause, Assert.Throws<RequestException>(() => PaperFleet.Read(file)).Message);

    [Theory]
    [InlineData("a = ", "[", "]")]
    [InlineData("a = ", "{b = ", "}")]
    [InlineData("a", ".a", " = 1")]
    public void Nesting_without_end_is_refused(string start, string opening, string closing) => Assert.Throws<RequestException>(() =>
        PaperFleet.Read(start + string.Concat(Enumerable.Repeat(opening, 20_000)) + closing));
}
