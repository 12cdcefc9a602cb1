using System.IO.Compression;
using System.Net;
using System.Text.Json.Nodes;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.StoredState;

/// <summary>format-1.zip holds every blob of a small service, and what its API said of them. All later versions must open it.</summary>
public sealed class FormatOneTests : IAsyncLifetime
{
    private const string NotesName = "notes.json";

    private static readonly string Fixture = Repository.PathOf("tests/OrbitalGrains.EndToEnd.Tests/StoredState/format-1.zip");

    private readonly OwnAzurite _storage = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync() => await _storage.StartAsync();

    public ValueTask DisposeAsync() => _storage.DisposeAsync();

    [Fact]
    public async Task The_stored_state_opens_whole_and_its_runs_finish()
    {
        var notes = await RestoreAsync();
        await using var server = await _storage.ServeAsync(Ports.FindFree());
        server.UseKey(notes["key"].Text());

        foreach (var (path, answer) in notes["answers"]!.AsObject())
        {
            AssertHolds(answer, await server.GetAsync(path), path);
        }

        var (running, interrupted) = (notes["running"].Text(), notes["interrupted"].Text());
        await server.CallAsync(HttpStatusCode.OK, $"POST {interrupted}/resume");
        foreach (var run in new[] { running, interrupted })
        {
            await server.WaitForStatusAsync(run, "completed");
            var seqs = (await server.EventsAsync(run)).Each("seq");
            Assert.Equal(Enumerable.Range(1, seqs.Count).Select(seq => $"{seq}"), seqs);
        }

        AssertHolds(notes["running_events"], await server.EventsAsync(running), "the events so far");
        Assert.Contains("constellation.failover", (await server.EventsAsync(running)).Each("type"));
        var repeat =
            await server.CallAsync(HttpStatusCode.Created, "POST /api/deployments", notes["order"].Text(), "Idempotency-Key: first");
        using var deleted = await server.SendAsync($"DELETE /api/deployments/{repeat["id"]}/record");
        Assert.Equal(HttpStatusCode.NoContent, deleted.StatusCode);
        Assert.Equal(2, (int)(await server.GetAsync("/api/deployments"))["total"]!);
    }

    /// <summary>Only for as long as format 1 is unreleased. After that, a change that breaks the fixture needs a migration.</summary>
    [Fact(Explicit = true)]
    public async Task Make_the_fixture()
    {
        var key = await _storage.MakeKeyAsync();
        await using var server = await _storage.ServeAsync(Ports.FindFree());
        server.UseKey(key);
        await server.CallAsync(HttpStatusCode.OK, "POST /v1/catalog", Samples.Elements(first: 900_000, count: 1));
        await server.CallAsync(HttpStatusCode.OK, "PUT /v1/fleets/survey", Example("fleets/survey.toml"));

        // More checkpoints than the example's, so that a log fills a chunk.
        var plan =
            await server.PlanAsync(Example("wildfire.json").Replace("interval_s\": 60", "interval_s\": 10", StringComparison.Ordinal));
        var order = $$"""{"plan_id": "{{plan["id"]}}", "speed_multiplier": 0}""";
        var first = await server.CallAsync(HttpStatusCode.Created, "POST /api/deployments", order, "Idempotency-Key: first");
        var ended = $"/api/deployments/{first["id"]}";
        var interrupted =
            await server.DeployAsync(plan, speed: 0, """[{"type": "silence", "step_id": "detect_california", "after_s": 100}]""");
        await server.WaitForStatusAsync(ended, "completed");
        await server.WaitForStatusAsync(interrupted, "interrupted");
        var notes =
            new JsonObject { ["key"] = key, ["order"] = order, ["interrupted"] = interrupted, ["answers"] = new JsonObject() };
        string[] paths =
        [
            "/v1/catalog/900000", "/v1/fleets/survey", "/v1/fleets/survey/events", $"/v1/plan/{plan["id"]}",
            ended, $"{ended}/events?limit=500", interrupted, $"{interrupted}/events?limit=500",
        ];
        foreach (var path in paths)
        {
            notes["answers"]![path] = await server.GetAsync(path);
        }

        var speed = (double)plan["plan"]!["total_duration_s"]! / 60;
        var running = await server.DeployAsync(plan, speed, """[{"type": "battery", "value": 5, "step_id": "fuse", "after_s": 1}]""");
        await Eventually.Async(async () => (await server.EventsAsync(running)).Each("type").Contains("step.completed"));
        (notes["running"], notes["running_events"]) = (running, (await server.EventsAsync(running)).DeepClone());
        Assert.Equal("running", (await server.GetAsync(running))["status"].Text());
        await server.Process.StopAsync(Orbital.Sigkill);
        await SaveAsync(notes, running.Split('/')[^1]);
    }

    private static string Example(string name) => File.ReadAllText(Repository.PathOf($"examples/{name}"));

    /// <summary>A later version may add fields to an answer, and a log may grow. What was there must still be.</summary>
    private static void AssertHolds(JsonNode? then, JsonNode? now, string where)
    {
        switch (then)
        {
            case JsonObject fields:
                Assert.All(fields, field => AssertHolds(field.Value, now?[field.Key], $"{where} {field.Key}"));
                break;
            case JsonArray items:
                Assert.All(items.Index(), item => AssertHolds(item.Item, now?[item.Index], $"{where} {item.Index}"));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(then, now), $"{where} was {then}, and is {now}.");
                break;
        }
    }

    private async Task<JsonNode> RestoreAsync()
    {
        await using var zip = await ZipFile.OpenReadAsync(Fixture, Cancellation);
        foreach (var entry in zip.Entries.Where(entry => entry.FullName != NotesName))
        {
            var names = entry.FullName.Split('/', 2);
            var container = _storage.Blobs.GetBlobContainerClient(names[0]);
            await container.CreateIfNotExistsAsync(cancellationToken: Cancellation);
            await container.UploadBlobAsync(
                names[1], await BinaryData.FromStreamAsync(await entry.OpenAsync(Cancellation), Cancellation), Cancellation);
        }

        return (await JsonNode.ParseAsync(await zip.GetEntry(NotesName)!.OpenAsync(Cancellation), cancellationToken: Cancellation))!;
    }

    private async Task SaveAsync(JsonNode notes, string runningId)
    {
        File.Delete(Fixture);
        await using var zip = await ZipFile.OpenAsync(Fixture, ZipArchiveMode.Create, Cancellation);
        await AddAsync(NotesName, new(notes.ToJsonString()));
        foreach (var blob in await _storage.AllBlobsAsync())
        {
            var content = (await blob.DownloadContentAsync(Cancellation)).Value.Content;
            if (blob.Name == $"run-plan/default.{runningId}.json")
            {
                // The one edit: its clock is set back, so that the run is overdue whatever the date of the machine that opens it.
                var record = JsonNode.Parse(content)!;
                record["value"]!["head"]!["clock"]!["wall_anchor"] = DateTimeOffset.UnixEpoch;
                content = new(record.ToJsonString());
            }

            await AddAsync($"{blob.BlobContainerName}/{blob.Name}", content);
        }

        async Task AddAsync(string name, BinaryData content)
        {
            await using var entry = await zip.CreateEntry(name, CompressionLevel.SmallestSize).OpenAsync(Cancellation);
            await entry.WriteAsync(content, Cancellation);
        }
    }
}
