using System.Diagnostics;
using System.Security.Cryptography;
using Azure.Core.Pipeline;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using OrbitalGrains.Cli.Serving;

namespace OrbitalGrains.EndToEnd.Tests.Harness;

/// <summary>An Azurite that belongs to no service, and comes back on the same ports and data after a stop.</summary>
internal sealed class OwnAzurite : IAsyncDisposable
{
    private static readonly HttpClientTransport Direct = new(new SocketsHttpHandler { UseProxy = false });

    private readonly Scratch _data = new();
    private readonly (int Blob, int Table) _ports = (Ports.FindFree(), Ports.FindFree());
    private Process? _process;

    public string Key { get; } = Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));

    public string ConnectionString => $"DefaultEndpointsProtocol=http;AccountName=test;AccountKey={Key};"
        + $"BlobEndpoint=http://127.0.0.1:{_ports.Blob}/test;TableEndpoint=http://127.0.0.1:{_ports.Table}/test";

    public BlobServiceClient Blobs => new(ConnectionString, new BlobClientOptions { Transport = Direct });

    public TableServiceClient Tables => new(ConnectionString, new TableClientOptions { Transport = Direct });

    public async Task StartAsync()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        string[] arguments =
        [
            await AzuriteInstaller.EnsureAsync(_ => { }, CancellationToken.None),
            "--location", _data.Folder, "--silent", "--disableTelemetry", "--skipApiVersionCheck",
            "--blobPort", $"{_ports.Blob}", "--tablePort", $"{_ports.Table}", "--queuePort", "0",
        ];
        _process = Process.Start(new ProcessStartInfo("node", arguments)
        {
            RedirectStandardOutput = true,
            Environment = { ["AZURITE_ACCOUNTS"] = $"test:{Key}" },
        })!;
        while (!(await _process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("Azurite did not start."))
            .Contains("Table service is successfully listening", StringComparison.Ordinal))
        {
            // The table service starts last.
        }
    }

    public void Signal(int signal) => Assert.Equal(0, Orbital.Signal(_process!.Id, signal));

    /// <summary>With SIGTERM, which loses no write.</summary>
    public async Task StopAsync()
    {
        using var process = _process!;
        Signal(Orbital.Sigterm);
        _process = null;
        await process.WaitForExitAsync().WaitAsync(Eventually.Patience);
    }

    /// <summary>A silo on this storage.</summary>
    public Task<Server> ServeAsync(int siloPort, params string[] options) =>
        Server.StartAsync(["--storage", ConnectionString, "--silo-port", $"{siloPort}", .. options]);

    public async Task<string> MakeKeyAsync() =>
        (await Orbital.RunAsync("keys", "create", "--scope", "operate", "--storage", ConnectionString)).Expect(0).Output.Trim();

    public async Task<List<BlobClient>> AllBlobsAsync()
    {
        List<BlobClient> blobs = [];
        await foreach (var container in Blobs.GetBlobContainersAsync().Select(item => Blobs.GetBlobContainerClient(item.Name)))
        {
            blobs.AddRange(await container.GetBlobsAsync(BlobTraits.None, BlobStates.None, null, CancellationToken.None)
                .Select(blob => container.GetBlobClient(blob.Name)).ToListAsync());
        }

        return blobs;
    }

    public async ValueTask DisposeAsync()
    {
        if (_process is not null)
        {
            _process.Kill();
            await _process.WaitForExitAsync();
            _process.Dispose();
        }

        _data.Dispose();
    }
}
