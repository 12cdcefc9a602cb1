using System.CommandLine;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Grains.Access;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Cli.Access;

/// <summary>The keys on a service's storage. A data folder's Azurite is borrowed if it runs, and else started for the while.</summary>
internal sealed class KeyStorage : IAsyncDisposable
{
    private FileStream? _turn;
    private Azurite? _started;

    public KeyStore Keys { get; private set; } = null!;

    public static async Task<KeyStore> OnAsync(StorageAccount account, CancellationToken cancellation)
    {
        await account.Documents.CreateIfNotExistsAsync(cancellationToken: cancellation);
        return new(new BlobDocumentStore(account.Documents));
    }

    /// <param name="mustExist">A data folder that holds no storage is taken for a slip.</param>
    public static async Task<KeyStorage> OpenAsync(ParseResult parsed, bool mustExist, CancellationToken cancellation)
    {
        var storage = new KeyStorage();
        try
        {
            var connection = StorageOptions.Read(parsed) ?? await storage.ReachAzuriteAsync(parsed, mustExist, cancellation);
            storage.Keys = StorageOptions.IsMemory(connection)
                ? throw CommandException.BadInput("Storage in memory holds no keys. Give --data, or --storage with an account.")
                : await OnAsync(await StorageOptions.ConnectAsync(connection, cancellation), cancellation);
            return storage;
        }
        catch
        {
            await storage.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await (_started?.DisposeAsync() ?? default);
        await (_turn?.DisposeAsync() ?? default);
    }

    private async Task<string> ReachAzuriteAsync(ParseResult parsed, bool mustExist, CancellationToken cancellation)
    {
        if (mustExist && parsed.GetRequiredValue(StorageOptions.Data) is var path && !Directory.Exists(Path.Combine(path, "azurite")))
        {
            throw CommandException.BadInput($"There is no storage in {path}. Give the service's --data or --storage.");
        }

        // One at a time, or a command could borrow an Azurite that another is about to stop.
        var folder = StorageOptions.DataFolder(parsed);
        _turn = await FileLock.TakeAsync(Path.Combine(folder, "keys.lock"), cancellation);
        return Azurite.ConnectionStringIfRunning(folder)
            ?? (_started = await Azurite.StartAsync(folder, text => Screen.Error.Line(text), cancellation)).ConnectionString;
    }
}
