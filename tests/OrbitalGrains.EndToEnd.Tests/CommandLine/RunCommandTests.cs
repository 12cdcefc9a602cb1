using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.CommandLine;

public sealed class RunCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_failover_is_told_with_its_fault_and_its_checkpoint_and_names_stay_text()
    {
        var request = Samples.Request(Samples.Pair(secondName: "[red]A\u001b[2J"));

        var output = (await OrbitalAsync("run", request, "--fault", "battery=5@work+250")).Expect(0).Output;

        var verdict = output[output.IndexOf("Verdict: completed", StringComparison.Ordinal)..];
        Assert.Contains("fault on Lead (lead): battery at 5%", verdict);
        Assert.Contains("work fails over from Lead (lead): battery_critical", verdict);
        Assert.Contains("work goes on from its checkpoint at 240 s, on [red]A", verdict);
        Assert.Matches(@"work #1 +Lead \(lead\) +·*▒+·+ .* failed over\n", output);
        Assert.Matches(@"work checkpoint +→ .*━", output);
        Assert.DoesNotContain('\u001b', output);
    }

    [Theory]
    [InlineData("battery=5@lead:0", "work starts on")]
    [InlineData("battery=5@work+10", "work starts from the beginning on")]
    public async Task Only_a_step_that_had_started_is_told_as_starting_over(string fault, string told)
    {
        var output = (await OrbitalAsync("run", Samples.Request(Samples.Pair()), "--fault", fault)).Expect(0).Output;

        Assert.Contains(told, output[output.IndexOf("work fails over", StringComparison.Ordinal)..]);
    }

    [Fact]
    public async Task An_elements_file_is_the_fleet_and_json_is_all_that_is_printed()
    {
        var elements = _scratch.Write("ring.json", Samples.Elements(first: 600_000, count: 12));

        var outcomes = await Task.WhenAll(
            OrbitalAsync("plan", Samples.Request(fields: ""), "--elements", elements, "--json"),
            OrbitalAsync("run", Samples.Request(fields: ""), "--elements", elements, "--json"));

        var (plan, run) = (outcomes[0].Expect(0).Json, outcomes[1].Expect(0).Json);
        Assert.StartsWith("6000", plan["satellites"].Each("id")[0]);
        Assert.Equal(plan["plan"].Text(), run["plan"]!["plan"].Text());
        Assert.Equal("completed", run["deployment"]!["status"].Text());
        Assert.Equal(plan["events"].Each("type"), run["events"].Each("type"));
    }

    [Fact]
    public async Task A_plan_is_drawn_with_its_steps_and_transfers() => Assert.Matches(
        @"(?s)Planned .*2 steps.*work +walker-\d+-\d+ +█+·* +0:00:00–0:10:00.*work output +→ ground.*report +ground",
        (await OrbitalAsync("plan", Samples.Request())).Expect(0).Output);

    [Fact]
    public async Task A_partial_run_exits_with_4()
    {
        var request = Samples.Request(
            Samples.Pair() + """ "run": {"faults": [{"type": "battery", "value": 5, "step_id": "work", "after_s": 10}]}, """,
            work: """ "satellite_id": "lead", """);

        var output = (await OrbitalAsync("run", request)).Expect(4).Output;

        Assert.Contains("Verdict: partial", output);
        Assert.Contains("report is skipped", output);
    }

    [Fact]
    public async Task An_interrupted_run_holds_and_says_how_to_go_on()
    {
        var request = Samples.Request(Samples.Pair());

        var held = await OrbitalAsync("run", request, "--fault", "error@lead:100");
        var resumed = await OrbitalAsync("run", request, "--fault", "error@lead:100", "--on-interrupt", "resume");

        Assert.Contains("--on-interrupt resume", held.Expect(4).Output);
        Assert.Contains("Verdict: completed, degraded", resumed.Expect(0).Output);
    }

    [Fact]
    public async Task Progress_shows_as_it_goes_and_a_signal_cancels_the_run()
    {
        await using var orbital = new Orbital(["run", _scratch.Write("slow.json", Samples.Request()), "--speed", "1"]);
        await orbital.WaitForLineAsync("work starts on");

        Assert.Contains("Verdict: cancelled", (await orbital.StopAsync(Orbital.Sigterm)).Expect(4).Output);
    }

    [Fact]
    public async Task No_plan_exits_with_3()
    {
        var outcome = await OrbitalAsync("plan", Samples.Request(work: """ "requires": {"memory_mb": 99999}, """), "--json");

        Assert.Equal("planning_failed", outcome.Expect(3).Json["error"]!["code"].Text());
        Assert.Contains("memory", outcome.Errors);
    }

    [Theory]
    [InlineData("--fault", "meteor@work+1", "--fault \"meteor@work+1\": type is \"meteor\"")]
    [InlineData("--speed", "-1", "--speed")]
    [InlineData("--elements", "no-such-file.tle", "no-such-file.tle")]
    public async Task A_bad_option_exits_with_2(string option, string value, string cause) =>
        Assert.Contains(cause, (await OrbitalAsync("run", Samples.Request(), option, value)).Expect(2).Errors);

    [Fact]
    public async Task A_request_that_is_not_JSON_exits_with_2() =>
        Assert.Contains("line 2", (await OrbitalAsync("run", "{\n]")).Expect(2).Errors);

    private Task<Outcome> OrbitalAsync(string command, string request, params string[] options) =>
        Orbital.RunAsync([command, _scratch.Write($"{command}.json", request), .. options]);
}
