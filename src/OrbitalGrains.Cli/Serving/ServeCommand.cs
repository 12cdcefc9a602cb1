using System.CommandLine;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Grains.Catalog.Sync;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Cli.Serving;

internal static class ServeCommand
{
    private const string StorageVariable = "ORBITAL_STORAGE";
    private const double MaxSyncHours = 720;

    private static readonly SyncSettings SyncDefaults = new();

    private static readonly Option<string> Urls = new("--urls")
    {
        Description = "Loopback addresses to listen on, joined by ';'. Port 0 takes a free one.",
        DefaultValueFactory = _ => ListenUrls.Default,
    };

    private static readonly Option<string> Data = new("--data")
    {
        Description = "The folder for the built-in storage.",
        HelpName = "folder",
        DefaultValueFactory = _ => Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "orbitalgrains"),
    };

    private static readonly Option<string> Storage = new("--storage")
    {
        Description =
            $"An Azure Storage connection string, or 'memory', in place of the built-in Azurite. Also read from {StorageVariable}.",
    };

    private static readonly Option<string[]> SyncGroups = new("--sync-group")
    {
        Description = "A CelesTrak group to keep fresh in the catalogue. May be repeated.",
        HelpName = "name",
    };

    private static readonly Option<string[]> SyncIds = new("--sync-id")
    {
        Description = "A satellite to keep fresh from CelesTrak. May be repeated.",
        HelpName = "number",
    };

    private static readonly Option<double> SyncHours = new("--sync-every-hours")
    {
        Description = "The time between refreshes.",
        HelpName = "hours",
        DefaultValueFactory = _ => SyncDefaults.RefreshEvery.TotalHours,
    };

    private static readonly Option<string> CelesTrak =
        HttpAddress.Option("--celestrak-url", "Where CelesTrak is.", "ORBITAL_CELESTRAK_URL", SyncDefaults.BaseUrl.AbsoluteUri);

    private static readonly Option<bool> Verbose = new("--verbose") { Description = "Log what Orleans and ASP.NET Core do, too." };

    public static Command Create() => new Command("serve", "Runs the service: a silo, the HTTP API and its storage.")
    {
        Urls, Data, Storage, SyncGroups, SyncIds, SyncHours, CelesTrak, Verbose,
    }.Doing(ServeAsync);

    private static async Task<ExitCode> ServeAsync(ParseResult parsed, CancellationToken stop)
    {
        var service = new Service(
            ListenUrls.Check(parsed.GetRequiredValue(Urls)),
            ReadSync(parsed),
            parsed.GetValue(Verbose) ? LogLevel.Information : LogLevel.Error);
        var storage = parsed.GetValue(Storage) ?? (Environment.GetEnvironmentVariable(StorageVariable) is { Length: > 0 } set ? set : null);
        try
        {
            if ("memory".Equals(storage, StringComparison.OrdinalIgnoreCase))
            {
                Screen.Out.Line("Storage is in memory: nothing outlives this process.");
                await service.RunAsync(account: null, Ports.FindFree(), isStorageUp: () => true, stop);
            }
            else if (storage is not null)
            {
                var account = await ConnectAsync(storage, stop);
                using var seat = SiloSeat.Take(DataFolder(parsed));
                await service.RunAsync(account, seat.Port, isStorageUp: () => true, stop);
            }
            else
            {
                await ServeOnAzuriteAsync(service, DataFolder(parsed), stop);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Being told to stop is how a service ends, even while it starts.
        }

        return ExitCode.Success;
    }

    private static async Task ServeOnAzuriteAsync(Service service, string folder, CancellationToken stop)
    {
        // It is disposed of last: without storage, a silo hangs on its way down.
        await using var azurite = await Azurite.StartAsync(folder, text => Screen.Out.Line(text), stop);
        using var seat = SiloSeat.Take(folder);
        Screen.Out.Line($"Storage is Azurite, with its data in {folder}.");
        await service.RunAsync(StorageAccount.Parse(azurite.ConnectionString), seat.Port, () => azurite.IsRunning, stop);
        if (!azurite.IsRunning && !stop.IsCancellationRequested)
        {
            throw CommandException.Failure(
                $"Azurite ended by itself, so the service stops. See {azurite.LogPath}, and start the service again.");
        }
    }

    private static async Task<StorageAccount> ConnectAsync(string connectionString, CancellationToken stop)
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

    private static string DataFolder(ParseResult parsed)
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

    private static SyncSettings ReadSync(ParseResult parsed)
    {
        var (hours, leastHours) = (parsed.GetValue(SyncHours), SyncSettings.LeastInterval.TotalHours);
        if (!(hours >= leastHours && hours <= MaxSyncHours))
        {
            throw CommandException.BadInput(
                $"{SyncHours.Name} is {hours}; it must be from {leastHours} to {MaxSyncHours}. CelesTrak blocks those who ask more often.");
        }

        object[] queries =
            [.. parsed.GetValue(SyncGroups)!.Select(group => new { group }), .. parsed.GetValue(SyncIds)!.Select(id => new { id })];
        return new SyncSettings
        {
            BaseUrl = parsed.GetAddress(CelesTrak),
            Refreshed = [.. queries.Select(query => GpQuery.Read(JsonSerializer.SerializeToUtf8Bytes(query)))],
            RefreshEvery = TimeSpan.FromHours(hours),
        };
    }
}
