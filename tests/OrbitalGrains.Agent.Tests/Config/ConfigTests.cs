using System.Text;
using OrbitalGrains.Agent.Config;
using OrbitalGrains.Agent.Sensing;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Agent.Tests.Config;

public sealed class ConfigTests
{
    private static readonly string Folder = Repository.PathOf("examples/live");

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-16", "\r\n")]
    public void Paths_start_from_the_files_folder_however_it_was_saved(string encodingName, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        var text = "[health]\nfile = 'h.json'\n[handlers]\n'détecte' = ['sh', './run.sh', ' $x ', 3]".ReplaceLineEndings(lineEnd);

        var (config, _) = new ConfigReader(Folder).Read([.. encoding.GetPreamble(), .. encoding.GetBytes(text)], "a/b");

        Assert.Equal([Path.Combine(Folder, "run.sh"), " $x ", "3"], config.Handlers["détecte"][1..]);
        Assert.Equal(Path.Combine(Folder, "h.json"), config.Health!.File);
        Assert.Equal(("agent-a%2Fb", Path.Combine(Folder, "agent-state", "a%2Fb")), (config.AgentId, config.StateFolder));
    }

    [Theory]
    [InlineData("[helth]\nfile = 'x'", "the nearest is health")]
    [InlineData("[health]", "names no source")]
    [InlineData("[health]\nfile = 'x'\ncommand = ['sh']", "Keep one of the two")]
    [InlineData("[hooks]\nlunch = ['sh']", "the nearest is launch")]
    [InlineData("handlers.a = 'sh run.sh'", "No shell splits it")]
    [InlineData("handlers.a = []", "a list of a program and its arguments")]
    [InlineData("handlers.a = ['./job.json']", "not executable")]
    [InlineData("handlers.a = ['./none']", "not a file at")]
    [InlineData("stop_grace_s = '5 s'", "a time in seconds")]
    [InlineData("api_key = 'clé'", "api_key must be 1 to 200 printable ASCII")]
    [InlineData("\nstate_dir = state", "line 2")]
    public void A_fault_is_named(string text, string message) => Assert.Contains(
        message, Assert.Throws<RequestException>(() => new ConfigReader(Folder).Read(Encoding.UTF8.GetBytes(text), "sat")).Message);

    [Theory]
    [InlineData("\uFEFF {\"battery_percent\": \"55\", \"temperature_c\": -3.5, \"volts\": 7,}")]
    [InlineData("battery_percent=55\r\ntemperature_c = -3.5 # panel")]
    public void Health_is_JSON_or_lines_of_names_and_values(string text) =>
        Assert.Equal(new Reading(55, -3.5), HealthMonitor.Parse(Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData("")]
    [InlineData("{\"battery\": 5}")]
    [InlineData("{\"battery_percent\": 5")]
    public void What_holds_no_reading_is_not_taken_for_good_health(string text) =>
        Assert.Throws<RequestException>(() => HealthMonitor.Parse(Encoding.UTF8.GetBytes(text)));

    [Fact]
    public async Task Health_comes_from_a_programs_output_and_not_from_its_errors()
    {
        var folder = Directory.CreateTempSubdirectory();
        var source = new HealthConfig(null, ["/bin/sh", "-c", "echo noise >&2; echo temperature_c=80"], TimeSpan.Zero);
        var monitor = new HealthMonitor(new("sat", "agent", folder.FullName) { Health = source }, new(_ => { }));

        var fault = await monitor.ReadAsync(TestContext.Current.CancellationToken);

        folder.Delete(recursive: true);
        Assert.Equal((null, new Reading(null, 80)), (fault, monitor.Reading));
    }
}
