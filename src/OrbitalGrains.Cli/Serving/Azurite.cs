using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace OrbitalGrains.Cli.Serving;

/// <summary>The Azurite of one data folder, on loopback ports that the system picks.</summary>
internal sealed partial class Azurite : IAsyncDisposable
{
    private const string Account = "orbital";
    private static readonly TimeSpan StartPatience = TimeSpan.FromMinutes(2);

    // Longer than the 5 s between its saves, for a system where it cannot be asked to stop.
    private static readonly TimeSpan StopGrace = TimeSpan.FromSeconds(OperatingSystem.IsWindows() ? 7 : 30);

    private readonly string _folder;
    private readonly FileStream? _folderLock;
    private DetachedProcess? _process;

    private Azurite(string folder, FileStream? folderLock) => (_folder, _folderLock) = (folder, folderLock);

    public string ConnectionString { get; private set; } = "";

    public string LogPath => Path.Combine(_folder, "azurite.log");

    public bool IsRunning => _process?.IsRunning == true;

    private string RecordPath => Path.Combine(_folder, "azurite.json");

    private string ConnectionStringPath => Path.Combine(_folder, "connection-string");

    public static async Task<Azurite> StartAsync(string dataFolder, Action<string> tell, CancellationToken cancellation)
    {
        var folderLock = FileLock.TryTake(Path.Combine(dataFolder, "azurite.lock")) ?? throw CommandException.Failure(
            $"Another 'orbital serve' is using the data folder {dataFolder}. Stop it, or choose another folder with --data. "
            + "To add a silo to it, pass --storage with the text of the file 'connection-string' in that folder.");
        var azurite = new Azurite(dataFolder, folderLock);
        try
        {
            var key = azurite.TakeOverOrphan() ?? await azurite.LaunchAsync(tell, cancellation);
            azurite.ConnectionString = await azurite.WaitUntilListeningAsync(key, cancellation);
            WritePrivate(azurite.ConnectionStringPath, azurite.ConnectionString);
            return azurite;
        }
        catch
        {
            await azurite.DisposeAsync();
            throw;
        }
    }

    /// <returns>Null where no Azurite of that folder is listening.</returns>
    public static string? ConnectionStringIfRunning(string dataFolder)
    {
        var azurite = new Azurite(dataFolder, folderLock: null);
        var isRunning = azurite.TakeOverOrphan() is not null;
        azurite._process?.Dispose();
        return isRunning && File.Exists(azurite.ConnectionStringPath) ? File.ReadAllText(azurite.ConnectionStringPath) : null;
    }

    public async ValueTask DisposeAsync()
    {
        if (_process is not null)
        {
            await _process.StopAsync(StopGrace);
            _process.Dispose();
            File.Delete(RecordPath);
            File.Delete(ConnectionStringPath);
        }

        await (_folderLock?.DisposeAsync() ?? default);
    }

    private static void WritePrivate(string path, string text)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using (var writer = new StreamWriter(path + ".new", options))
        {
            writer.Write(text);
        }

        File.Move(path + ".new", path, overwrite: true);
    }

    [GeneratedRegex(@"Azurite (Blob|Table) service is successfully listening at (http://127\.0\.0\.1:\d+)\s")]
    private static partial Regex Listening();

    /// <summary>A killed service leaves its Azurite running, and a second one on the same files would damage them.</summary>
    /// <returns>The account key of the one that was found.</returns>
    private string? TakeOverOrphan()
    {
        var record = File.Exists(RecordPath) ? JsonSerializer.Deserialize<Record>(File.ReadAllText(RecordPath)) : null;

        // A copy of the folder carries the record along, but the process belongs to the original.
        _process = record?.Folder == _folder ? DetachedProcess.Find(record.ProcessId, record.StartedAt) : null;
        return _process is null ? null : record!.Key;
    }

    private async Task<string> LaunchAsync(Action<string> tell, CancellationToken cancellation)
    {
        var node = Programs.OfNode("node");
        var script = await AzuriteInstaller.EnsureAsync(tell, cancellation);
        var location = Directory.CreateDirectory(Path.Combine(_folder, "azurite")).FullName;
        var key = Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));
        string[] services = ["blob", "queue", "table"];
        await File.WriteAllTextAsync(LogPath, "", cancellation);
        _process = DetachedProcess.Start(
            [
                node, script, "--location", location, "--silent", "--disableTelemetry", "--skipApiVersionCheck",
                .. services.SelectMany(service => new[] { $"--{service}Host", "127.0.0.1", $"--{service}Port", "0" }),
            ],
            LogPath,
            new Dictionary<string, string> { ["AZURITE_ACCOUNTS"] = $"{Account}:{key}" });
        if (IsRunning)
        {
            WritePrivate(RecordPath, JsonSerializer.Serialize(new Record(_folder, _process.Id, _process.StartedAt, key)));
        }

        return key;
    }

    private async Task<string> WaitUntilListeningAsync(string key, CancellationToken cancellation)
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(50, cancellation))
        {
            var mayYetStart = IsRunning && waited.Elapsed < StartPatience;
            using var reader = new StreamReader(new FileStream(LogPath, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            var log = await reader.ReadToEndAsync(cancellation);
            if (!mayYetStart)
            {
                throw CommandException.Failure($"Azurite did not start. It needs Node.js 20 or later. {LogPath} says:\n{log.Trim()}");
            }

            if (Listening().Matches(log) is { Count: 2 } found)
            {
                var endpoints = found.Select(match => $"{match.Groups[1]}Endpoint={match.Groups[2]}/{Account}");
                return $"DefaultEndpointsProtocol=http;AccountName={Account};AccountKey={key};{string.Join(';', endpoints)}";
            }
        }
    }

    private sealed record Record(string Folder, int ProcessId, DateTime StartedAt, string Key);
}
