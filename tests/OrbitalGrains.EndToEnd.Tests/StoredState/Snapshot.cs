using System.IO.Compression;
using System.Text.Json;
using Azure.Data.Tables;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.StoredState;

/// <summary>All that a service and an agent have stored: blobs under their containers, reminders, and the agent's runs.</summary>
/// <remarks>The table of silos is left out. It tells only of processes that were running.</remarks>
internal sealed class Snapshot : SortedDictionary<string, byte[]>
{
    public const string Reminders = "reminders";
    public const string Agent = "agent";

    private const string ReminderTable = "OrleansReminders";

    public Snapshot()
        : base(StringComparer.Ordinal)
    {
    }

    public static async Task<Snapshot> TakeAsync(OwnAzurite storage, string agentFolder)
    {
        var snapshot = new Snapshot();
        foreach (var blob in await storage.AllBlobsAsync())
        {
            snapshot[$"{blob.BlobContainerName}/{blob.Name}"] = (await blob.DownloadContentAsync()).Value.Content.ToArray();
        }

        foreach (var (index, row) in (await RemindersAsync(storage)).Index())
        {
            var columns = row.Where(column => column.Key is not ("odata.etag" or "Timestamp")).ToDictionary();
            snapshot[$"{Reminders}/{index}.json"] = JsonSerializer.SerializeToUtf8Bytes(columns);
        }

        foreach (var path in Directory.GetFiles(Path.Combine(agentFolder, "runs"), "*", SearchOption.AllDirectories))
        {
            snapshot[$"{Agent}/{Path.GetRelativePath(agentFolder, path)}"] = await File.ReadAllBytesAsync(path);
        }

        return snapshot;
    }

    public static ValueTask<List<TableEntity>> RemindersAsync(OwnAzurite storage) =>
        storage.Tables.GetTableClient(ReminderTable).QueryAsync<TableEntity>().ToListAsync();

    public static Snapshot Read(string zipPath)
    {
        var snapshot = new Snapshot();
        using var zip = ZipFile.OpenRead(zipPath);
        foreach (var entry in zip.Entries)
        {
            using var content = entry.Open();
            snapshot[entry.FullName] = BinaryData.FromStream(content).ToArray();
        }

        return snapshot;
    }

    public void Write(string zipPath)
    {
        using var zip = new ZipArchive(File.Create(zipPath), ZipArchiveMode.Create);
        foreach (var (name, bytes) in this)
        {
            using var content = zip.CreateEntry(name, CompressionLevel.SmallestSize).Open();
            content.Write(bytes);
        }
    }

    /// <summary>A record's content, unpacked if it is in gzip.</summary>
    public byte[] Plain(string name)
    {
        if (this[name] is not [0x1F, 0x8B, ..])
        {
            return this[name];
        }

        using var gzip = new GZipStream(new MemoryStream(this[name]), CompressionMode.Decompress);
        return BinaryData.FromStream(gzip).ToArray();
    }

    public async Task RestoreAsync(OwnAzurite storage, string agentFolder)
    {
        var reminders = storage.Tables.GetTableClient(ReminderTable);
        await reminders.CreateAsync();
        foreach (var place in this.GroupBy(entry => entry.Key.Split('/')[0], entry => (Name: entry.Key.Split('/', 2)[1], entry.Value)))
        {
            var container = place.Key is Reminders or Agent ? null : (await storage.Blobs.CreateBlobContainerAsync(place.Key)).Value;
            foreach (var (name, bytes) in place)
            {
                await (place.Key switch
                {
                    Agent => WriteFileAsync(Path.Combine(agentFolder, name), bytes),
                    Reminders => reminders.AddEntityAsync(Row(bytes)),
                    _ => container!.UploadBlobAsync(name, new BinaryData(bytes)),
                });
            }
        }
    }

    private static TableEntity Row(byte[] json) =>
        new(JsonElement.Parse(json).EnumerateObject().ToDictionary(column => column.Name, column => (object)column.Value.GetString()!));

    private static Task WriteFileAsync(string path, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return File.WriteAllBytesAsync(path, bytes);
    }
}
