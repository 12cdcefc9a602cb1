using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.CommandLine;

public sealed class TerminalTests : IDisposable
{
    private const string SlowRun = """orbital run "$JOB" --speed 0.01""";
    private const string Progress = "0 of 2 steps completed";
    private const string Spinner = @"\e\[K\e\[\?7l[|/\\-] ";

    private readonly Scratch _scratch = new();
    private readonly Dictionary<string, string> _variables;

    public TerminalTests() => _variables = new()
    {
        ["JOB"] = _scratch.Write("job.json", Samples.Request().Replace("\"steps\"", "\"name\": \"[red]A\\u001b[2J\", \"steps\"")),
        ["TERM"] = "xterm-256color",
        ["SCREEN"] = _scratch.Write("screen", ""),
        ["OUT"] = _scratch.PathOf("out"),
    };

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_terminal_gets_colour_and_a_status_and_names_stay_text()
    {
        var shown = await InterruptOnTerminalAsync(SlowRun, Progress);

        Assert.Matches(@"\e\[[\d;]+mVerdict: cancelled", shown);
        Assert.Matches($"{Spinner}0:00:00  {Progress}", shown);
        Assert.Matches(@"Planned \[red\]A[^\e]\[2J", shown);
    }

    [Fact]
    public async Task The_status_is_on_standard_error_and_leaves_a_redirected_answer_clean()
    {
        var shown = await InterruptOnTerminalAsync($"""{SlowRun} --json >"$OUT" """, Progress);

        Assert.Matches(Spinner, shown);
        Assert.Equal("cancelled", new Outcome(0, File.ReadAllText(_variables["OUT"]), "").Json["deployment"]!["status"].Text());
    }

    [Fact]
    public async Task Under_NO_COLOR_a_terminal_gets_no_colour_and_no_status()
    {
        var shown = await InterruptOnTerminalAsync($"NO_COLOR=1 {SlowRun}", "work starts on");

        Assert.Contains("\nVerdict: cancelled", shown);

        // The runtime sets a terminal's keypad mode, which shows nothing.
        Assert.DoesNotContain('\e', shown.Replace("\e[?1h\e=", ""));
    }

    [Fact]
    public async Task A_closed_pipe_ends_a_run_quietly()
    {
        var outcome = await Orbital.InShellAsync($"{SlowRun} | head -1", _variables);

        Assert.Matches("^Planned .*\n$", outcome.Expect(4).Output + outcome.Errors);
    }

    /// <summary>Runs a line on a real terminal, and types Ctrl-C once that shows the cue.</summary>
    /// <returns>All that the terminal was sent.</returns>
    private async Task<string> InterruptOnTerminalAsync(string line, string cue)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs the 'script' of util-linux.");
        const string Session = """
            { until grep -qF -e "$CUE" -e 'Script done' "$SCREEN"; do sleep 0.1; done; printf '\3'; } |
              env --default-signal=INT script --quiet --flush --return --command "stty cols 100 rows 30; $LINE" "$SCREEN"
            """;
        return (await Orbital.InShellAsync(Session, new(_variables) { ["LINE"] = line, ["CUE"] = cue })).Expect(4).Output;
    }
}
