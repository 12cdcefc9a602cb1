using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.Grains.Hosting;

namespace OrbitalGrains.Cli.Running;

/// <summary>A silo inside this process, on memory storage. It holds nothing to save, so it ends with the process.</summary>
internal static class LocalSilo
{
    public static async Task<IServiceProvider> StartAsync(CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            var port = Ports.FindFree();
            var builder = Host.CreateEmptyApplicationBuilder(null);
            builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
            builder.Logging.SetMinimumLevel(LogLevel.None).AddFilter(nameof(OrbitalGrains), LogLevel.Warning);
            builder.Logging.AddSimpleConsole().AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
            builder.UseOrleans(silo => silo.UseOrbitalGrains(account: null, new(IPAddress.Loopback, port)));
            var host = builder.Build();
            try
            {
                await host.StartAsync(cancellation);
                return host.Services;
            }
            catch (Exception) when (attempt < 3 && !cancellation.IsCancellationRequested && !Ports.IsFree(port))
            {
                // Another process took the port between the look and the start.
            }
        }
    }
}
