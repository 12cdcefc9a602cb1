using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Gateway;
using OrbitalGrains.Grains.Catalog.Sync;
using OrbitalGrains.Grains.Hosting;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Cli.Serving;

/// <summary>The silo and the gateway in one host.</summary>
/// <param name="frameworkLogLevel">The least that Orleans and ASP.NET Core log.</param>
internal sealed class Service(string[] urls, SyncSettings sync, LogLevel frameworkLogLevel)
{
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(20);

    /// <summary>Serves until it is told to stop, or until its storage has gone for good.</summary>
    public async Task RunAsync(StorageAccount? account, int siloPort, Func<bool> isStorageUp, CancellationToken stop)
    {
        var app = Build(account, siloPort);
        try
        {
            await app.StartAsync(stop);
            Screen.Out.Line(new Words($"Listening on {string.Join(" and ", app.Urls)}", Tone.Good));
            while (isStorageUp())
            {
                await Task.Delay(TimeSpan.FromSeconds(1), stop);
                if (app.Lifetime.ApplicationStopping.IsCancellationRequested)
                {
                    throw CommandException.Failure("The service stopped after a failure. The log above has the cause.");
                }
            }
        }
        catch (IOException error) when (error.InnerException is AddressInUseException)
        {
            throw CommandException.Failure($"{error.Message} Choose another port with --urls.");
        }
        finally
        {
            // Without storage, the silo cannot sign off and would only hang.
            if (isStorageUp())
            {
                await StopAsync(app).WaitAsync(StopPatience * 1.5, CancellationToken.None);
            }
        }
    }

    private static async Task StopAsync(WebApplication app)
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private WebApplication Build(StorageAccount? account, int siloPort)
    {
        // An empty builder reads no settings file and no ASPNETCORE_ variable, so nothing but --urls can add an address.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseUrls(urls);
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>().AddSingleton(sync);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = StopPatience);
        builder.Logging.SetMinimumLevel(frameworkLogLevel).AddFilter(nameof(OrbitalGrains), LogLevel.Information);
        builder.Logging.AddSimpleConsole(console =>
        {
            console.SingleLine = console.UseUtcTimestamp = true;
            console.TimestampFormat = "yyyy-MM-dd'T'HH:mm:ss'Z' ";
        });
        builder.UseOrleans(silo => silo.UseOrbitalGrains(account, siloPort));
        builder.AddGateway();

        var app = builder.Build();
        app.MapGateway();
        return app;
    }
}
