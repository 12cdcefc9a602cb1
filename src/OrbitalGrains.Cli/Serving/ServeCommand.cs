using System.CommandLine;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Cli.Access;
using OrbitalGrains.Cli.Usage;
using OrbitalGrains.Grains.Catalog.Sync;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Cli.Serving;

internal static class ServeCommand
{
    private const string StorageVariable = "ORBITAL_STORAGE";
    private const double MaxSyncHours = 720;
    private const double MaxRetainDays = 36_500;

    private static readonly SyncSettings SyncDefaults = new();

    private static readonly Option<string> Urls = new("--urls")
    {
        Description = "Addresses to listen on, joined by ';'. Port 0 takes a free one. Beyond loopback, the storage must hold a key.",
        DefaultValueFactory = _ => ListenUrls.Default,
    };

    public static readonly Option<string> Data = new("--data")
    {
        Description = "The folder for the built-in storage.",
        HelpName = "folder",
        DefaultValueFactory = _ => Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "orbitalgrains"),
    };

    public static readonly Option<string> Storage = new("--storage")
    {
        Description =
            "In place of the built-in Azurite: an Azure Storage connection string, an account's blob URL for use with an Entra identity, "
            + $"or 'memory'. Also read from {StorageVariable}.",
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

    private static readonly Option<double?> RetainDays = new("--retain-days")
    {
        Description = "Delete deployments this long after they end, and unused plans this long after they were made. By default, never.",
        HelpName = "days",
    };

    private static readonly Option<LogFormat> Format = new("--log-format") { Description = "Lines of text, or a JSON object to a line." };

    private static readonly Option<bool> Verbose = new("--verbose") { Description = "Log what Orleans and ASP.NET Core do, too." };

    public static Command Create() => new Command("serve", "Runs the service: a silo and its storage, the HTTP API and the web console.")
    {
        Urls, Data, Storage, SiloOptions.AddressOption, SiloOptions.PortOption, RetainDays, GuardOptions.RequireKeys, GuardOptions.Limits,
        SyncGroups, SyncIds, SyncHours, CelesTrak, Format, Verbose,
    }.Doing(ServeAsync).WithExamples(
        "serve",
        "serve --storage memory --urls http://127.0.0.1:8080",
        "serve --data ./data --sync-group stations --retain-days 30");

    /// <returns>Null for the built-in storage.</returns>
    public static string? StorageOf(ParseResult parsed) =>
        parsed.GetValue(Storage) ?? (Environment.GetEnvironmentVariable(StorageVariable) is { Length: > 0 } set ? set : null);

    private static async Task<ExitCode> ServeAsync(ParseResult parsed, CancellationToken stop)
    {
        var log = new ServiceLog(parsed.GetValue(Format), parsed.GetValue(Verbose) ? LogLevel.Information : LogLevel.Error);
        var urls = ListenUrls.Check(parsed.GetRequiredValue(Urls));
        var service = new Service(urls, GuardOptions.Read(parsed, urls), ReadSync(parsed), ReadRetention(parsed), log);
        var storage = StorageOf(parsed);
        var isInMemory = "memory".Equals(storage, StringComparison.OrdinalIgnoreCase);
        var silo = SiloOptions.Read(parsed, isShared: storage is not null && !isInMemory);
        try
        {
            if (isInMemory)
            {
                log.Say("Storage is in memory: nothing outlives this process.");
                await service.RunAsync(account: null, new(silo.Address, silo.Port ?? Ports.FindFree()), isStorageUp: () => true, stop);
            }
            else if (storage is not null)
            {
                var account = await ConnectAsync(storage, stop);
                using var seat = silo.Port is null ? SiloSeat.Take(DataFolder(parsed)) : null;
                await service.RunAsync(account, new(silo.Address, silo.Port ?? seat!.Port), isStorageUp: () => true, stop);
            }
            else
            {
                await ServeOnAzuriteAsync(service, silo, DataFolder(parsed), log, stop);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Being told to stop is how a service ends, even while it starts.
        }

        return ExitCode.Success;
    }

    private static async Task ServeOnAzuriteAsync(Service service, SiloOptions silo, string folder, ServiceLog log, CancellationToken stop)
    {
        // It is disposed of last: without storage, a silo hangs on its way down.
        await using var azurite = await Azurite.StartAsync(folder, text => log.Say(text), stop);
        using var seat = SiloSeat.Take(folder);
        log.Say($"Storage is Azurite, with its data in {folder}.");
        var account = StorageAccount.Parse(azurite.ConnectionString);
        await service.RunAsync(account, new(silo.Address, silo.Port ?? seat.Port), () => azurite.IsRunning, stop);
        if (!azurite.IsRunning && !stop.IsCancellationRequested)
        {
            throw CommandException.Failure(
                $"Azurite ended by itself, so the service stops. See {azurite.LogPath}, and start the service again.");
        }
    }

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

    private static TimeSpan? ReadRetention(ParseResult parsed) => parsed.GetValue(RetainDays) switch
    {
        null => null,
        > 0 and <= MaxRetainDays and var days => TimeSpan.FromDays(days),
        var days => throw CommandException.BadInput(
            $"{RetainDays.Name} is {days}; it must be more than 0, and {MaxRetainDays} at most. Leave it out to keep everything."),
    };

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
