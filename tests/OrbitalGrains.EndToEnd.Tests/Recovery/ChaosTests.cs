using System.Globalization;
using System.Text.Json.Nodes;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Recovery;

/// <summary>ORBITAL_KILLS sets how many silos are killed, and ORBITAL_SEEDS which and when.</summary>
public sealed class ChaosTests(ITestOutputHelper output)
{
    private const int Deployments = 50;
    private const int FirstCatalogNumber = 600_000;

    private static readonly int Kills = int.Parse(Environment.GetEnvironmentVariable("ORBITAL_KILLS") ?? "4", CultureInfo.InvariantCulture);

    private static readonly string[] Faults =
    [
        "[]",
        """[{"type": "battery", "value": 5, "step_id": "STEP", "after_s": 130}]""",
        """[{"type": "temperature", "value": 85, "step_id": "STEP", "after_s": 70}]""",
        """[{"type": "silence", "step_id": "STEP", "after_s": 200}]""",
        """[{"type": "error", "step_id": "STEP", "after_s": 20}]""",
    ];

    [Fact]
    public Task Runs_feeds_and_all_that_was_acknowledged_outlive_killed_silos() => Seeds.ForEachAsync(1, async seed =>
    {
        var random = new Random(seed);
        await using var storage = new OwnAzurite();
        await storage.StartAsync();
        await using var silos = new Silos(storage);
        await silos.StartMissingAsync();
        var scripts = await RehearseAsync(silos);

        List<Task<Followed>> runs = [];
        List<Task<Func<Server, Task>>> errands = [];
        var (kills, killsOfTheLast, killsUnderLoad) = (0, 0, 0);
        for (var round = 0; kills < Kills; round++)
        {
            // The second round always takes both silos.
            var victims = (round == 1 || random.Next(4) == 0) && Kills - kills > 1 ? 2 : 1;
            while (runs.Count * Kills < Deployments * (kills + victims))
            {
                runs.Add(RunAsync(
                    silos, scripts[runs.Count % scripts.Count], $"run {runs.Count}", random.Next(8) == 0 ? 0 : random.Next(8, 25)));
            }

            errands.Add(ErrandsAsync(silos, scripts[0], round));
            foreach (var seat in Enumerable.Range(random.Next(2), victims))
            {
                await Task.Delay(random.Next(3000), TestContext.Current.CancellationToken);
                killsUnderLoad += runs.Any(run => !run.IsCompleted) ? 1 : 0;
                await silos.KillAsync(seat % 2);
            }

            (kills, killsOfTheLast) = (kills + victims, killsOfTheLast + victims - 1);
            await silos.StartMissingAsync(elsewhere: random.Next(3) == 0);
        }

        var followed = await Task.WhenAll(runs).WaitAsync(Eventually.Patience);
        foreach (var (path, expected, fed) in followed)
        {
            Assert.Equal(expected.Text(), fed.Text());
            Assert.Equal(expected.Text(), (await silos[1].EventsAsync(path)).Text());
        }

        await Task.WhenAll((await Task.WhenAll(errands).WaitAsync(Eventually.Patience)).Select(check => check(silos[0])));
        Assert.Equal(scripts.Count + Deployments + errands.Count, (int)(await silos[0].GetAsync("/api/deployments"))["total"]!);
        Assert.Empty(silos.Complaints);
        Assert.NotEqual(0, killsUnderLoad);
        output.WriteLine(
            $"{kills} kills ({killsOfTheLast} of the last silo, {killsUnderLoad} with runs under way), {followed.Length} runs, "
            + $"{followed.Sum(run => run.Fed.Count)} events, {silos.Reconnections} feeds connected again.");
    });

    /// <summary>Runs each plan with each fault while nothing disturbs it.</summary>
    private static async Task<List<Script>> RehearseAsync(Silos silos)
    {
        (string Request, string Step)[] jobs =
            [(Samples.Request(), "work"), (await File.ReadAllTextAsync(Repository.PathOf("examples/wildfire.json")), "detect_california")];
        List<Script> scripts = [];
        foreach (var (request, step) in jobs)
        {
            var plan = await silos[0].PlanAsync(request);
            foreach (var faults in Faults.Select(faults => faults.Replace("STEP", step, StringComparison.Ordinal)))
            {
                var script = new Script(plan["id"].Text(), faults, []);
                using var feed = await silos[0].OpenFeedAsync(await DeployAsync(silos, script, $"rehearsal {scripts.Count}", speed: 0));
                scripts.Add(script with { Events = await feed.ReadFeedAsync() });
                Assert.Equal(faults != "[]", scripts[^1].Events.Each("type").Contains("constellation.failover"));
            }
        }

        return scripts;
    }

    /// <param name="lastsS">In wall time; 0 is as fast as it can go.</param>
    private static async Task<Followed> RunAsync(Silos silos, Script script, string key, int lastsS)
    {
        var path = await DeployAsync(silos, script, key, lastsS == 0 ? 0 : (double)script.Events[^1]!["timestamp_s"]! / lastsS);
        return new(path, script.Events, await silos.FollowAsync(path));
    }

    /// <summary>Makes one of each other kind of change.</summary>
    /// <returns>The check that they are all still there.</returns>
    private static async Task<Func<Server, Task>> ErrandsAsync(Silos silos, Script script, int round)
    {
        await silos.InsistAsync(HttpMethod.Post, "/v1/catalog", Samples.Elements(FirstCatalogNumber + round, count: 1));
        var plan = await silos.InsistAsync(HttpMethod.Post, "/v1/plan", Samples.Request(Samples.Pair()));
        var run = await DeployAsync(silos, script with { PlanId = plan["id"].Text() }, $"errand {round}", speed: 0.1);
        await silos.InsistAsync(HttpMethod.Post, $"{run}/faults", """{"type": "isl_down", "satellite_id": "spare"}""");
        var cancelled = await silos.InsistAsync(HttpMethod.Delete, run);
        return async server =>
        {
            Assert.Equal("RING 0", (await server.GetAsync($"/v1/catalog/{FirstCatalogNumber + round}"))["OBJECT_NAME"].Text());
            Assert.Equal(plan.Text(), (await server.GetAsync($"/v1/plan/{plan["id"]}")).Text());
            var types = (await server.EventsAsync(run)).Each("type");
            Assert.Contains("fault.injected", types);
            Assert.Equal(("job.cancelled", (int)cancelled["event_count"]!), (types[^1], types.Count));
        };
    }

    private static async Task<string> DeployAsync(Silos silos, Script script, string key, double speed)
    {
        var order = $$"""
            {"plan_id": "{{script.PlanId}}", "speed_multiplier": {{speed:R}}, "on_interrupt": "resume", "faults": {{script.Faults}}}
            """;
        return $"/api/deployments/{(await silos.InsistAsync(HttpMethod.Post, "/api/deployments", order, key))["id"]}";
    }

    private sealed record Script(string PlanId, string Faults, JsonArray Events);

    private sealed record Followed(string Path, JsonArray Expected, JsonArray Fed);
}
