using System.Net;
using System.Text.Json.Nodes;
using Azure.Core.Pipeline;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Serving;

public sealed class RestartTests : IDisposable
{
    private readonly Scratch _data = new();

    public void Dispose() => _data.Dispose();

    [Theory]
    [InlineData(Orbital.Sigterm)]
    [InlineData(Orbital.Sigkill)]
    public async Task All_is_there_after_a_restart_and_a_run_under_way_finishes_with_no_request(int signal)
    {
        using var celesTrak = new StandInServer();
        celesTrak.Answer(200, Samples.Elements(first: 500_000, count: 12));
        string[] options = ["--data", _data.Folder, "--celestrak-url", celesTrak.Url.AbsoluteUri, "--sync-group", "ring"];

        await using var first = await Server.StartAsync(options);
        await first.Process.WaitForLineAsync("Refreshed GROUP=ring: 12 imported");
        await first.CallAsync(HttpStatusCode.OK, "POST /v1/catalog", Samples.Elements(first: 400_000, count: 1));
        var plan = await first.PlanAsync(Samples.Request(""" "satellite_ids": [500000, 500001], """));
        var finished = await first.DeployAsync(plan, speed: 0);
        await first.WaitForStatusAsync(finished, "completed");
        var undisturbed = await first.EventsAsync(finished);
        var underWay = await first.DeployAsync(plan, speed: (double)plan["plan"]!["total_duration_s"]! / 8);
        var azuriteId = AzuriteId();
        await first.Process.StopAsync(signal);
        var siloPort = File.ReadAllText(_data.PathOf("silo-1.port"));

        // Only an unfinished run is woken. Its end is then seen in storage, before the service has had any request.
        await using var second = await Server.StartAsync(options);
        await second.Process.WaitForLineAsync($"Woke deployment {underWay.Split('/')[^1]}");
        await Eventually.Async(async () => !await IsAnyRunUnfinishedAsync());

        Assert.Equal("completed", (await second.GetAsync(underWay))["status"].Text());
        Assert.Equal(undisturbed.Text(), (await second.EventsAsync(underWay)).Text());
        Assert.Equal(undisturbed.Text(), (await second.EventsAsync(finished)).Text());
        Assert.Equal(2, (int)(await second.GetAsync("/api/deployments"))["total"]!);
        Assert.Equal(plan.Text(), (await second.GetAsync($"/v1/plan/{plan["id"]}")).Text());
        Assert.Equal("RING 0", (await second.GetAsync("/v1/catalog/400000"))["OBJECT_NAME"].Text());

        await second.Process.WaitForLineAsync("Refreshed GROUP=ring: 0 imported, 12 unchanged");
        Assert.Single(celesTrak.Asked);
        Assert.Equal(signal == Orbital.Sigkill, AzuriteId() == azuriteId);
        (await second.Process.StopAsync(Orbital.Sigterm)).Expect(0);
        Assert.Equal(siloPort, File.ReadAllText(_data.PathOf("silo-1.port")));
    }

    [Theory]
    [InlineData(Orbital.Sigint)]
    [InlineData(Orbital.Sighup)]
    public async Task A_signal_ends_open_feeds_and_then_Azurite_which_has_a_process_group_of_its_own(int signal)
    {
        Assert.SkipWhen(Orbital.IsIgnored(signal), "These tests were started with the signal ignored, and the service inherits that.");
        await using var server = await Server.StartAsync(["--data", _data.Folder]);
        using var feed = await server.OpenFeedAsync(await server.DeployAsync(await server.PlanAsync(Samples.Request()), speed: 1));
        var azuriteId = AzuriteId();
        Assert.Equal(azuriteId, Orbital.GroupOf(azuriteId));

        var outcome = await server.Process.StopAsync(signal);

        Assert.Equal("", outcome.Expect(0).Errors);
        Assert.DoesNotContain("job.completed", (await feed.ReadFeedAsync()).Each("type"));
        Assert.Contains("Blob service successfully closed", File.ReadAllText(_data.PathOf("azurite.log")));
        Assert.Equal(-1, Orbital.GroupOf(azuriteId));
    }

    [Fact]
    public async Task A_watch_goes_on_through_a_restart_with_no_gap_or_repeat_and_an_impatient_one_gives_up()
    {
        string[] options = ["--data", _data.Folder, "--urls", $"http://127.0.0.1:{Ports.FindFree()}"];
        await using var first = await Server.StartAsync(options);
        var run = await first.DeployAsync(await first.PlanAsync(Samples.Request()), speed: 0.01);
        string[] watch = ["watch", run.Split('/')[^1], "--server", first.Url];
        await using var patient = new Orbital(watch);
        await using var impatient = new Orbital([.. watch, "--retry-for", "1"]);
        await Task.WhenAll(patient.WaitForLineAsync("work starts on"), impatient.WaitForLineAsync("work starts on"));

        await first.Process.StopAsync(Orbital.Sigkill);
        Assert.Contains("error: No service answers", (await impatient.EndAsync()).Expect(1).Errors);
        await using var second = await Server.StartAsync(options);
        await second.CallAsync(HttpStatusCode.OK, $"DELETE {run}");

        var (resumed, whole) = ((await patient.EndAsync()).Expect(4), (await Orbital.RunAsync(watch)).Expect(4));
        Assert.Contains("Verdict: cancelled", resumed.Output);
        Assert.Equal(whole.Output, resumed.Output);
        Assert.Matches("^warning: No service answers .* Trying again for 300 s.\nThe service answers again.\n$", resumed.Errors);
    }

    private int AzuriteId() => (int)JsonNode.Parse(File.ReadAllText(_data.PathOf("azurite.json")))!["ProcessId"]!;

    private async Task<bool> IsAnyRunUnfinishedAsync()
    {
        using var direct = new HttpClientTransport(new SocketsHttpHandler { UseProxy = false });
        var connectionString = await File.ReadAllTextAsync(_data.PathOf("connection-string"));
        var documents = new BlobContainerClient(connectionString, "orbital-documents", new BlobClientOptions { Transport = direct });
        return await documents.GetBlobsAsync(BlobTraits.None, BlobStates.None, "unfinished/", CancellationToken.None).AnyAsync();
    }
}
