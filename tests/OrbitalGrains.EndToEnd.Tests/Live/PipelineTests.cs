using System.Text.Json;
using OrbitalGrains.EndToEnd.Tests.Api;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Live;

[Collection(nameof(ServiceFixture))]
public sealed class PipelineTests(ServiceFixture service) : IAsyncDisposable
{
    private readonly Bench _bench = new(service.Server);

    [Fact]
    public async Task Hooks_bring_a_satellite_to_RUN_and_a_ground_agent_gets_its_files_after_the_downlink()
    {
        _bench.Handle("make", """mkdir deep; head -c 40000000 /dev/zero >deep/large; echo 'echo ran' >tool; chmod +x tool""");
        _bench.Handle(
            "count", """cd "$ORBITAL_INPUT_DIR/make"; { wc -c <deep/large | tr -d ' '; ./tool; } >"$ORBITAL_OUTPUT_DIR/count" """);
        const string Hook = """['sh', '-c', 'echo "$ORBITAL_TRANSITION"']""";
        await _bench.FormAsync("a");
        await Task.WhenAll(_bench.StartAsync("a", more: $"[hooks]\ninitialize = {Hook}\nstart = {Hook}"), _bench.StartAsync("ground"));

        var run = await _bench.RunAsync(
            Bench.Step("make", """ "location": "onboard", """), Bench.Step("count", """ "location": "ground", "depends_on": ["make"], """));

        Assert.Equal("40000000\nran\n", (await _bench.FinishAsync(run))["results/count/count"]);
        Assert.Equal("initializing\nstarting\n", File.ReadAllText(_bench.Files.PathOf("a.state/hooks.log")));
        var arrived = (await _bench.EventsAsync(run, "transfer.completed"))[^1];
        Assert.True((long)arrived["seq"]! < (long)(await _bench.EventsAsync(run, "step.started"))[^1]["seq"]!);
    }

    [Fact]
    public async Task The_three_strategies_merge_real_segments()
    {
        _bench.Handle("listen", """echo "$ORBITAL_SEGMENT" >heard""");
        _bench.Handle("add", """cat "$ORBITAL_INPUT_DIR"/*/heard | awk '{ sum += $1 } END { print sum }' >sum""");
        await _bench.FormAsync("a", altitudeKm: 400);
        await _bench.StartAsync("a");
        string[] strategies = ["concat", "latest", "reduce"];

        var run = await _bench.DeployAsync(speed: 500, plan: await _bench.PlanAsync([.. strategies.Select(strategy => $$$"""
            {"id": "{{{strategy}}}", "type": "pass", "handler": "listen", "duration_s": 700, "output_data_mb": 0.01,
             "merge_strategy": "{{{strategy}}}", "reduce_handler": "add", "requires": {"compute": 0.3, "power_w": 5, "thermal_w": 5}}
            """)]));

        var files = await _bench.FinishAsync(run);
        var ended = await _bench.EventsAsync(run, "pass_step.segment_completed");
        var segments = strategies.Select(step => Enumerable.Range(1, ended.Count(e => e["step_id"].Text() == step)).ToList()).ToList();
        Assert.All(segments, numbers => Assert.True(numbers.Count > 1));
        Assert.Equal(string.Concat(segments[0].Select(number => $"{number}\n")), files["results/concat/heard"]);
        Assert.Equal($"{segments[1][^1]}\n", files["results/latest/heard"]);
        Assert.Equal($"{segments[2].Sum()}\n", files["results/reduce/sum"]);
    }

    [Fact]
    public async Task A_steps_text_reaches_no_shell_and_neither_its_id_nor_a_link_leads_out_of_its_folders()
    {
        const string Odd = "../../up/$(touch hit) `touch hit`;'\"&é?#%2F";
        _bench.Handle("name", """printf %s "$ORBITAL_STEP_ID" >'-n $(touch hit)'; ls "$ORBITAL_INPUT_DIR" >inputs""");
        _bench.Handle("link", """ln -s "$signals/a.toml" secret""");
        await _bench.FormAsync("a");
        await _bench.StartAsync("a");

        var run = await _bench.RunAsync(
            """{"id": "..", "handler": "name", "duration_s": 1, "output_data_mb": 0.01}""",
            $$"""{"id": {{JsonSerializer.Serialize(Odd)}}, "handler": "name", "depends_on": [".."], "output_data_mb": 0.01}""",
            Bench.Step("link", """ "max_retries": 0, """));

        var results = (await _bench.FinishAsync(run, "partial")).Where(file => file.Key.StartsWith("results/", StringComparison.Ordinal));
        Assert.Equal(["%2E.\n", Odd], results.Select(file => file.Value).Order(StringComparer.Ordinal));
        Assert.All(results, file => Assert.Equal(3, file.Key.Split('/').Length));
        Assert.Contains("symbolic link", (await service.Server.GetAsync(run))["steps"]![2]!["reason"].Text());
        Assert.Empty(Directory.GetFileSystemEntries(_bench.Files.Folder, "hit", SearchOption.AllDirectories));
        Assert.Empty(Directory.GetFileSystemEntries(_bench.Files.Folder, "up", SearchOption.AllDirectories));
    }

    public ValueTask DisposeAsync() => _bench.DisposeAsync();
}
