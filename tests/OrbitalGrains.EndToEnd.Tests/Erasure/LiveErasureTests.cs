using System.Net;
using Azure.Storage.Blobs.Models;
using OrbitalGrains.EndToEnd.Tests.Api;
using OrbitalGrains.EndToEnd.Tests.Live;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.EndToEnd.Tests.Erasure;

[Collection(nameof(ServiceFixture))]
public sealed class LiveErasureTests(ServiceFixture service) : IAsyncDisposable
{
    private readonly Bench _bench = new(service.Server);

    [Fact]
    public async Task Deleting_a_live_runs_record_takes_its_files_and_leaves_the_same_files_of_another_run()
    {
        const string Work = """{"id": "work", "handler": "work", "duration_s": 20, "checkpoint_interval_s": 5}""";
        _bench.Handle("work", """echo half >notes; save 10 notes; await "go-on-$ORBITAL_DEPLOYMENT_ID"; echo done | tee notes""");
        await _bench.FormAsync("a");
        await _bench.StartAsync("a");
        var (doomed, kept) = (await RunAsync(), await RunAsync());

        // The manifest and the one file of each of its checkpoint and its output, and the manifest of its log, which is the same text.
        Assert.Equal(5, await FilesOfAsync(doomed));
        using var deleted = await service.Server.SendAsync($"DELETE {doomed}/record");

        Assert.Equal((HttpStatusCode.NoContent, 0), (deleted.StatusCode, await FilesOfAsync(doomed)));
        await service.Server.CallAsync(HttpStatusCode.NotFound, $"GET {doomed}/results");
        Assert.Equal("done\n", (await _bench.FinishAsync(kept))["results/work/notes"]);

        async Task<string> RunAsync()
        {
            var run = await _bench.RunAsync(Work);
            await _bench.HearAsync(run, "checkpoint.saved");
            _bench.Release($"go-on-{run.Split('/')[^1]}");
            await service.Server.WaitForStatusAsync(run, "completed");
            return run;
        }
    }

    public ValueTask DisposeAsync() => _bench.DisposeAsync();

    private async Task<int> FilesOfAsync(string run) =>
        await StorageAccount.Parse(await File.ReadAllTextAsync(service.Data.PathOf("connection-string"))).Files
            .GetBlobsAsync(BlobTraits.None, BlobStates.None, null, CancellationToken.None)
            .CountAsync(blob => blob.Name.Contains(run.Split('/')[^1], StringComparison.Ordinal));
}
