using System.Net;
using OrbitalGrains.EndToEnd.Tests.Api;
using OrbitalGrains.EndToEnd.Tests.Harness;
using OrbitalGrains.EndToEnd.Tests.Live;
using OrbitalGrains.Grains.Access;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.EndToEnd.Tests.CommandLine;

[Collection(nameof(ServiceFixture))]
public sealed class DeploymentCommandTests(ServiceFixture service) : IDisposable
{
    private readonly Scratch _scratch = new();

    private Server Api => service.Server;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_submitted_run_is_told_as_a_local_one_is_and_names_stay_text()
    {
        var file = FileOf(Samples.Request(Samples.Pair(secondName: "[red]A\u001b[2J") + """ "run": {"Speed_Multiplier": 0}, """));

        var (remote, local) = (
            OrbitalAsync("submit", file, "--fault", "battery=5@work+250", "--watch"),
            Orbital.RunAsync("run", file, "--fault", "battery=5@work+250"));

        var lines = (await remote).Expect(0).Output.Split('\n');
        Assert.Equal("completed", (await Api.GetAsync($"/api/deployments/{lines[0]}"))["status"].Text());
        Assert.Contains(lines, line => line.Contains("from its checkpoint at 240 s, on [red]A [2J (spare)", StringComparison.Ordinal));
        Assert.Equal((await local).Expect(0).Output.Split('\n')[1..], lines[2..]);
    }

    [Fact]
    public async Task A_run_that_holds_is_listed_and_resumed()
    {
        var submitted = await OrbitalAsync("submit", FileOf(Samples.Request(Samples.Pair())), "--speed", "0", "--fault", "error@lead:100");
        var id = submitted.Expect(0).Output.TrimEnd('\n');

        Assert.Contains($"'orbital resume {id} --server {Api.Url}'", (await OrbitalAsync("watch", id)).Expect(4).Output);
        Assert.Matches($"^ID +STATUS.*\n{id} +interrupted +simulated .*\n$", (await OrbitalAsync("list", "--limit", "1")).Expect(0).Output);

        var resumed = (await OrbitalAsync("resume", id, "--watch", "--json")).Expect(0).Json;
        Assert.Equal("completed", resumed["deployment"]!["status"].Text());
        Assert.Equal((await Api.EventsAsync($"/api/deployments/{id}")).Text(), resumed["events"].Text());
        Assert.Equal("conflict", (await OrbitalAsync("resume", id, "--json")).Expect(2).Json["error"]!["code"].Text());
    }

    [Fact]
    public async Task A_stored_plan_runs_on_when_its_watchers_leave_until_it_is_cancelled()
    {
        var plan = (await OrbitalAsync("plan", FileOf(Samples.Request()), "--json")).Expect(0).Json;
        var id = (await OrbitalAsync("submit", "--plan", plan["id"].Text(), "--speed", "0.01", "--json")).Expect(0).Json["id"].Text();

        await using var watcher = new Orbital(["watch", id, "--server", Api.Url]);
        var piped = await Orbital.InShellAsync($"orbital watch {id} | head -1", new() { ["ORBITAL_SERVER"] = Api.Url });
        await watcher.WaitForLineAsync("work starts on");

        Assert.Matches("^Planned .*\n$", piped.Expect(4).Output + piped.Errors);
        Assert.Contains("the run goes on", (await watcher.StopAsync(Orbital.Sigterm)).Expect(4).Errors);
        var listed = (await OrbitalAsync("list", "--json")).Expect(0).Json["deployments"]![0]!;
        Assert.Equal((id, plan["id"].Text(), "running"), (listed["id"].Text(), listed["plan_id"].Text(), listed["status"].Text()));
        Assert.StartsWith($"Deployment {id} is cancelled", (await OrbitalAsync("cancel", id)).Expect(0).Output);
    }

    [Fact]
    public async Task Neither_a_lost_answer_nor_a_repeated_command_starts_a_second_run()
    {
        using var relay = new ForgetfulRelay(new(Api.Url), "POST /api/deployments");
        string[] submit = ["submit", FileOf(Samples.Request()), "--speed", "0", "--idempotency-key", "é\n1", "--server", relay.Url];
        var before = await CountAsync();

        var (first, second) = (await Orbital.RunAsync(submit), await Orbital.RunAsync(submit));

        Assert.Equal(3, relay.Seen);
        Assert.Equal(first.Expect(0).Output, second.Expect(0).Output);
        Assert.Contains("submitted before", second.Errors);
        Assert.Equal(before + 1, await CountAsync());
    }

    [Fact]
    public async Task A_live_run_is_done_by_an_agent()
    {
        await using var bench = new Bench(Api);
        bench.Handle("make", "echo made >out");
        await bench.FormAsync("a");
        await bench.StartAsync("a");
        var plan = await bench.PlanAsync(Bench.Step("make", """ "location": "onboard", """));

        var id = (await OrbitalAsync("submit", "--plan", plan["id"].Text(), "--live", "--speed", "50")).Expect(0).Output.Trim();

        Assert.Equal("made\n", (await bench.FinishAsync($"/api/deployments/{id}"))["results/make/out"]);
    }

    [Fact]
    public async Task Refused_settings_are_named_as_they_were_written_and_nothing_runs()
    {
        var file = FileOf(Samples.Request(Samples.Walker + """ "run": {"faults": {"type": "hail", "step_id": "work"}}, """));
        var before = await CountAsync();

        var errors = (await OrbitalAsync("submit", file, "--speed", "fast", "--fault", "error@wrok+1")).Expect(2).Errors;

        Assert.Contains("--speed is \"fast\"", errors);
        Assert.Contains("run.faults[0].type is \"hail\"", errors);
        Assert.Contains("--fault \"error@wrok+1\": step_id is \"wrok\"", errors);
        Assert.Equal(before, await CountAsync());
    }

    [Fact]
    public async Task A_plan_from_a_service_is_stored_and_no_plan_exits_with_3()
    {
        var shown = (await OrbitalAsync("plan", FileOf(Samples.Request()))).Expect(0).Output;
        var refused = await OrbitalAsync("submit", FileOf(Samples.Request(work: """ "requires": {"memory_mb": 99999}, """)), "--json");

        await Api.CallAsync(HttpStatusCode.OK, $"GET /v1/plan/{shown.Split("stored as plan ")[1].Split('.')[0]}");
        Assert.Matches(@"work +walker-\d+-\d+ +█+", shown);
        Assert.Equal("planning_failed", refused.Expect(3).Json["error"]!["code"].Text());
    }

    [Theory]
    [InlineData("watch", "nothing", "There is no deployment \"nothing\".")]
    [InlineData("cancel", "a/record?b", "There is no deployment")]
    [InlineData("cancel", "..", "is not the id of a deployment")]
    public async Task An_unknown_id_is_bad_input(string command, string id, string told) =>
        Assert.Contains(told, (await OrbitalAsync(command, id)).Expect(2).Errors);

    [Fact]
    public async Task A_key_of_another_service_is_told_and_not_repeated()
    {
        var (_, key) = ApiKey.Mint(Tenant.Default, KeyScope.Operate, satelliteId: null, name: null, DateTimeOffset.UtcNow);

        var outcome = (await OrbitalAsync("list", "--key", key, "--json")).Expect(1);

        Assert.Equal("unauthorized", outcome.Json["error"]!["code"].Text());
        Assert.DoesNotContain(key, outcome.Output + outcome.Errors);
    }

    private string FileOf(string request) => _scratch.Write("job.json", request);

    private async Task<int> CountAsync() => (int)(await Api.GetAsync("/api/deployments?limit=1"))["total"]!;

    private Task<Outcome> OrbitalAsync(params string[] arguments) => Orbital.RunAsync([.. arguments, "--server", Api.Url]);
}
