using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.CommandLine;

public sealed class TerminalTests : IDisposable
{
    // At this speed the run takes longer than a status waits before it shows.
    private const string Run = """orbital run "$JOB" --speed 2000""";
    private const string Spinner = @"\e\[K\e\[\?7l[|/\\-] ";

    private readonly Scratch _scratch = new();
    private readonly Dictionary<string, string> _variables;

    public TerminalTests() => _variables = new()
    {
        ["JOB"] = _scratch.Write("job.json", Samples.Request().Replace("\"steps\"", "\"name\": \"[red]A\\u001b[2J\", \"steps\"")),
        ["OUT"] = _scratch.PathOf("out"),
    };

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_terminal_gets_colour_and_a_status_and_names_stay_text()
    {
        var shown = (await Orbital.OnTerminalAsync(Run, _variables)).Expect(0).Output;

        Assert.Matches(@"\e\[[\d;]+mVerdict: completed", shown);
        Assert.Matches($"{Spinner}.* of 2 steps completed", shown);
        Assert.Matches(@"Planned \[red\]A[^\e]\[2J", shown);
    }

    [Fact]
    public async Task The_status_is_on_standard_error_and_leaves_a_redirected_answer_clean()
    {
        var shown = (await Orbital.OnTerminalAsync($"""{Run} --json >"$OUT" """, _variables)).Expect(0).Output;

        Assert.Matches(Spinner, shown);
        Assert.Equal("completed", new Outcome(0, File.ReadAllText(_variables["OUT"]), "").Json["deployment"]!["status"].Text());
    }

    [Fact]
    public async Task Under_NO_COLOR_a_terminal_gets_no_colour_and_no_status()
    {
        var shown = (await Orbital.OnTerminalAsync($"NO_COLOR=1 {Run}", _variables)).Expect(0).Output;

        Assert.Contains("\nVerdict: completed", shown);

        // The runtime sets a terminal's keypad mode, which shows nothing.
        Assert.DoesNotContain('\e', shown.Replace("\e[?1h\e=", ""));
    }

    [Fact]
    public async Task A_closed_pipe_ends_a_run_quietly()
    {
        var outcome = await Orbital.InShellAsync("""orbital run "$JOB" --speed 0.01 | head -1""", _variables);

        Assert.Matches("^Planned .*\n$", outcome.Expect(4).Output + outcome.Errors);
    }
}
