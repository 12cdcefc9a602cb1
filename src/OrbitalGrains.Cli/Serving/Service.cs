using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrbitalGrains.Cli.Access;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Gateway;
using OrbitalGrains.Grains.Catalog.Sync;
using OrbitalGrains.Grains.Erasure;
using OrbitalGrains.Grains.Hosting;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Recovery;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Cli.Serving;

/// <summary>The silo and the gateway in one host.</summary>
/// <param name="keepFor">How long ended deployments and unused plans stay; null for ever.</param>
internal sealed class Service(string[] urls, GatewayOptions gateway, SyncSettings sync, TimeSpan? keepFor, ServiceLog log)
{
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(20);

    /// <summary>Serves until it is told to stop, or until its storage has gone for good.</summary>
    public async Task RunAsync(StorageAccount? account, IPEndPoint silo, Func<bool> isStorageUp, CancellationToken stop)
    {
        await GuardOptions.RefuseIfUnguardedAsync(gateway, account, stop);
        Array.ForEach(urls, ListenUrls.RefuseIfTaken);
        var app = Build(account, silo);
        var storage = app.Services.GetRequiredService<StorageWatch>();
        try
        {
            await app.StartAsync(stop);
            log.Say($"Listening on {string.Join(" and ", app.Urls)}", Tone.Good);
            log.Say($"The console is at {ListenUrls.ForBrowser(app.Urls.First())}");
            if (Environment.GetEnvironmentVariable("ORBITAL_WARM_UP") != "0")
            {
                // Nothing depends on it, and low limits may refuse it.
                app.Services.GetRequiredService<PlanService>().WarmUpAsync(stop).Ignore();
            }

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
            if (isStorageUp() && !storage.IsAway)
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

    private WebApplication Build(StorageAccount? account, IPEndPoint endpoint)
    {
        // An empty builder reads no settings file and no ASPNETCORE_ variable, so nothing but --urls can add an address.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseUrls(urls);
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>().AddSingleton(sync);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = StopPatience);
        log.Configure(builder.Logging);
        builder.AddTelemetry("orbitalgrains");
        builder.UseOrleans(silo =>
        {
            silo.UseOrbitalGrains(account, endpoint);
            if (Telemetry.IsOn)
            {
                silo.AddActivityPropagation();
            }
        });
        if (keepFor is { } time)
        {
            builder.Services.AddHostedService(services => ActivatorUtilities.CreateInstance<RetentionSweeper>(services, time));
        }

        builder.AddGateway(gateway);

        var app = builder.Build();
        app.MapGateway();
        return app;
    }
}
