using System.CommandLine;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Cli.Serving;

/// <summary>Where a service keeps its data, for <c>serve</c> and <c>keys</c> alike.</summary>
internal static class StorageOptions
{
    private const string StorageVariable = "ORBITAL_STORAGE";

    public static Option<string> Data { get; } = new("--data")
    {
        Description = "The folder for the built-in storage.",
        HelpName = "folder",
        DefaultValueFactory = _ => Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "orbitalgrains"),
    };

    public static Option<string> Storage { get; } = new("--storage")
    {
        Description =
            "In place of the built-in Azurite: an Azure Storage connection string, an account's blob URL for use with an Entra identity, "
            + $"or 'memory'. Also read from {StorageVariable}.",
    };

    /// <returns>Null for the built-in storage.</returns>
    public static string? Read(ParseResult parsed) =>
        parsed.GetValue(Storage) ?? (Environment.GetEnvironmentVariable(StorageVariable) is { Length: > 0 } set ? set : null);

    public static bool IsMemory(string? storage) => "memory".Equals(storage, StringComparison.OrdinalIgnoreCase);

    public static async Task<StorageAccount> ConnectAsync(string connectionString, CancellationToken stop)
    {
        StorageAccount account;
        try
        {
            account = StorageAccount.Parse(connectionString);
        }
        catch (FormatException error)
        {
            throw CommandException.BadInput($"--storage: {error.Message} Give one, or 'memory', or leave it out for the built-in storage.");
        }

        try
        {
            await account.Documents.ExistsAsync(stop).WaitAsync(TimeSpan.FromSeconds(15), stop);
            return account;
        }
        catch (Exception error) when (!stop.IsCancellationRequested)
        {
            var cause = error is TimeoutException ? "it does not answer." : error.GetBaseException().Message.Split('\n')[0];
            throw CommandException.Failure($"The storage at {account.Blobs.Uri.Authority} cannot be used: {cause}\nCheck --storage.");
        }
    }

    public static string DataFolder(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(Data);
        try
        {
            return Path.TrimEndingDirectorySeparator(Directory.CreateDirectory(path).FullName);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw CommandException.BadInput($"--data: '{path}' cannot be used as a folder. {error.Message}");
        }
    }
}
