using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using OrbitalGrains.EndToEnd.Tests.Fleets;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.StoredState;

/// <summary>format-1.zip holds all that a small service and its agent stored, and what the API said. Every release must open it.</summary>
public sealed class FormatOneTests
{
    private readonly Snapshot _fixture = Snapshot.Read(Site.FixturePath);
    private readonly Notes _notes;

    public FormatOneTests() => _notes = Notes.TakeFrom(_fixture);

    [Fact]
    public void It_has_every_kind_of_record_and_each_record_is_read_as_its_kind()
    {
        Assert.Empty(StoredKind.All.Where(kind => !_fixture.Keys.Any(kind.Covers)).Select(kind => kind.Name));
        AssertReadable(_fixture);
    }

    // A field that was renamed would be read as missing, with no error.
    [Fact]
    public void Every_field_and_word_of_format_1_is_still_read()
    {
        Assert.Contains("run-plan.head.header.status = \"partial\"", _notes.Fields);
        Assert.Empty(_notes.Fields.Except(StoredKind.All.SelectMany(kind => kind.Fields)));
    }

    [Fact]
    public void It_names_no_type_and_no_path() => AssertPortable(Snapshot.Read(Site.FixturePath));

    [Fact]
    public async Task A_service_and_an_agent_open_it_whole_and_finish_its_runs()
    {
        await using var site = new Site();
        await site.Storage.StartAsync();
        BringUpToDate(site);
        await _fixture.RestoreAsync(site.Storage, site.AgentState);
        await using var server = await site.ServeAsync(_notes.Key);

        foreach (var (path, answer) in _notes.Answers)
        {
            AssertHolds(answer, await server.GetAsync(path), path);
        }

        await AssertKeysAndAgentsAreKnownAsync(server);
        site.CelesTrak.Answer(403, "GP data has not updated since your last successful download.");
        var sync = await server.CallAsync(HttpStatusCode.OK, "POST /v1/catalog/sync", """{"group": "stations"}""");
        Assert.Equal(1, (int)sync["import"]!["unchanged"]!);

        await using var agent = site.StartAgent(server, _notes.AgentKey);
        await AssertRunsFinishAsync(server);
        await AssertRecordsGoAsync(server);
        await Eventually.Async(
            async () => (await Snapshot.RemindersAsync(site.Storage)).All(row => row.GetString("ReminderName") != "run"));

        // What this version has written beside the old records keeps the same rules.
        await agent.StopAsync(Orbital.Sigterm);
        await server.Process.StopAsync(Orbital.Sigkill);
        var now = await Snapshot.TakeAsync(site.Storage, site.AgentState);
        AssertReadable(now);
        AssertPortable(now);
    }

    private static void AssertReadable(Snapshot records) => Assert.All(
        records.Keys, name => Assert.NotNull(Assert.Single(StoredKind.All, kind => kind.Covers(name)).Read(records.Plain(name))));

    private static void AssertPortable(Snapshot records) => Assert.All(records.Keys, name =>
    {
        var text = $"{name}\n{Encoding.UTF8.GetString(records.Plain(name))}";
        Assert.DoesNotMatch(@"\b(OrbitalGrains|Orleans|System|Microsoft)\.[A-Z]|""\$(type|id|ref|values)""|PublicKeyToken", text);
        Assert.DoesNotMatch(@"(?<![\w}])/(tmp|var|home|root|Users|usr|opt|mnt|work)/|\b[A-Z]:\\\\", text);
    });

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

    /// <summary>The only edits: they make the outcome the same on any date, and with any port for the stand-in.</summary>
    private void BringUpToDate(Site site)
    {
        // The simulation is overdue, and the live run has lost no time.
        foreach (var (run, anchor) in new[] { ("running", DateTimeOffset.UnixEpoch), ("live", DateTimeOffset.UtcNow) })
        {
            var name = $"orbital-grains/run-plan/default.{_notes.Runs[run]}.json";
            var record = JsonNode.Parse(_fixture[name])!;
            record["value"]!["head"]!["clock"]!["wall_anchor"] = anchor;
            _fixture[name] = JsonSerializer.SerializeToUtf8Bytes(record);
        }

        var visit = _fixture.Keys.Single(name => name.Contains("/celestrak/", StringComparison.Ordinal));
        _fixture[visit.Replace($"{_notes.CelesTrakPort}", $"{site.CelesTrak.Url.Port}", StringComparison.Ordinal)] = _fixture[visit];
    }

    private async Task AssertKeysAndAgentsAreKnownAsync(Server server)
    {
        var revoked = await Orbital.RunAsync("list", "--server", server.Url, "--key", _notes.RevokedKey);
        Assert.Contains("revoked", revoked.Expect(1).Errors);
        Assert.Equal("RUN", (await server.BeatAsync("recorder"))["state"].Text());
        Assert.Equal(["bench", "survey"], (await server.GetAsync("/v1/fleets"))["fleets"].Each("id"));
    }

    private async Task AssertRunsFinishAsync(Server server)
    {
        await server.CallAsync(HttpStatusCode.OK, $"POST {_notes.PathOf("interrupted")}/resume");
        foreach (var run in new[] { "running", "interrupted", "live" }.Select(_notes.PathOf))
        {
            await server.WaitForStatusAsync(run, "completed");
            var seqs = (await server.EventsAsync(run)).Each("seq");
            Assert.Equal(Enumerable.Range(1, seqs.Count).Select(seq => $"{seq}"), seqs);
        }

        Assert.Contains("constellation.failover", (await server.EventsAsync(_notes.PathOf("running"))).Each("type"));
        var checkpoints = (await server.EventsAsync(_notes.PathOf("live"))).Where(e => e!["type"].Text() == "checkpoint.saved");
        Assert.Equal(["10", "20"], checkpoints.Select(e => e!["payload"]!["progress_s"].Text()));

        using var folder = new Scratch();
        string[] files = ["results/shoot/frame", "logs/shoot.1/handler.log", "results/work/notes"];
        string[] download = ["results", _notes.Runs["live"], "--server", server.Url, "--key", _notes.Key, "--out", folder.Folder];
        (await Orbital.RunAsync(download)).Expect(0);
        Assert.Equal(["picture\n", "picture\n", "saved at 20\n"], files.Select(folder.PathOf).Select(File.ReadAllText));
    }

    private async Task AssertRecordsGoAsync(Server server)
    {
        var repeat = await server.CallAsync(HttpStatusCode.Created, "POST /api/deployments", _notes.FirstOrder, "Idempotency-Key: first");
        Assert.Equal(_notes.Runs["completed"], repeat["id"].Text());
        await server.Process.WaitForLineAsync($"Deleted deployment {_notes.Runs["doomed"]}");
        await server.CallAsync(HttpStatusCode.Conflict, $"DELETE /v1/plan/{repeat["plan_id"]}");

        foreach (var path in new[] { $"{_notes.PathOf("completed")}/record", $"/v1/plan/{repeat["plan_id"]}" })
        {
            using var deleted = await server.SendAsync($"DELETE {path}");
            Assert.Equal(HttpStatusCode.NoContent, deleted.StatusCode);
        }

        Assert.Equal(
            new[] { "running", "interrupted", "live", "cancelled" }.Select(run => _notes.Runs[run]),
            (await server.GetAsync("/api/deployments"))["deployments"].Each("id"));
    }
}
