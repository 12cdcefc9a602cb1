using System.CommandLine;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Cli.Access;
using OrbitalGrains.Cli.Usage;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Cli.Serving;

internal static class ServeCommand
{
    private const double MaxRetainDays = 36_500;

    private static readonly Option<string> Urls = new("--urls")
    {
        Description = "Addresses to listen on, joined by ';'. Port 0 takes a free one. Beyond loopback, the storage must hold a key.",
        DefaultValueFactory = _ => ListenUrls.Default,
    };

    private static readonly Option<double?> RetainDays = new("--retain-days")
    {
        Description = "Delete deployments this long after they end, and unused plans this long after they were made. By default, never.",
        HelpName = "days",
    };

    private static readonly Option<LogFormat> Format = new("--log-format") { Description = "Lines of text, or a JSON object to a line." };

    private static readonly Option<bool> Verbose = new("--verbose") { Description = "Log what Orleans and ASP.NET Core do, too." };

    public static Command Create() => new Command("serve", "Runs the service: a silo, its storage, the API and the web console.")
    {
        Urls, StorageOptions.Data, StorageOptions.Storage, SiloOptions.AddressOption, SiloOptions.PortOption, RetainDays,
        GuardOptions.RequireKeys, GuardOptions.Limits, SyncOptions.Groups, SyncOptions.Ids, SyncOptions.Hours, SyncOptions.CelesTrak,
        Format, Verbose,
    }.Doing(ServeAsync).WithExamples(
        "serve",
        "serve --storage memory --urls http://127.0.0.1:8080",
        "serve --data ./data --sync-group stations --retain-days 30");

    private static async Task<ExitCode> ServeAsync(ParseResult parsed, CancellationToken stop)
    {
        var log = new ServiceLog(parsed.GetValue(Format), parsed.GetValue(Verbose) ? LogLevel.Information : LogLevel.Error);
        var urls = ListenUrls.Check(parsed.GetRequiredValue(Urls));
        var service = new Service(urls, GuardOptions.Read(parsed, urls), SyncOptions.Read(parsed), ReadRetention(parsed), log);
        var storage = StorageOptions.Read(parsed);
        var isInMemory = StorageOptions.IsMemory(storage);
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
                var account = await StorageOptions.ConnectAsync(storage, stop);
                using var seat = silo.Port is null ? SiloSeat.Take(StorageOptions.DataFolder(parsed)) : null;
                await service.RunAsync(account, new(silo.Address, silo.Port ?? seat!.Port), isStorageUp: () => true, stop);
            }
            else
            {
                await ServeOnAzuriteAsync(service, silo, StorageOptions.DataFolder(parsed), log, stop);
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

    private static TimeSpan? ReadRetention(ParseResult parsed) => parsed.GetValue(RetainDays) switch
    {
        null => null,
        > 0 and <= MaxRetainDays and var days => TimeSpan.FromDays(days),
        var days => throw CommandException.BadInput(
            $"{RetainDays.Name} is {days}; it must be more than 0, and {MaxRetainDays} at most. Leave it out to keep everything."),
    };
}
