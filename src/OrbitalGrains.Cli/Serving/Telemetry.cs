using System.Collections;
using System.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using OrbitalGrains.Grains;
using OrbitalGrains.Planning;
using Orleans.Diagnostics;

namespace OrbitalGrains.Cli.Serving;

/// <summary>OpenTelemetry over OTLP, as the standard variables set it. With no endpoint among them, nothing is recorded or sent.</summary>
internal static class Telemetry
{
    private static readonly string[] Signals = ["TRACES", "METRICS", "LOGS"];
    private static readonly string[] Polls = ["/healthz", "/readyz", "/api/agent/telemetry", "/api/agent/workloads"];

    public static bool IsOn => !Is("OTEL_SDK_DISABLED", "true") && Signals.Any(Sends);

    /// <summary>Exports until the result is disposed of. Null where telemetry is off.</summary>
    public static async Task<IHost?> StartForAgentAsync(CancellationToken cancellation)
    {
        if (!IsOn)
        {
            return null;
        }

        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        builder.AddTelemetry("orbitalgrains-agent");
        builder.Services.ConfigureOpenTelemetryTracerProvider(tracing => tracing.AddSource("System.Net.Http"));
        var host = builder.Build();
        await host.StartAsync(cancellation);
        return host;
    }

    /// <param name="serviceName">Holds unless OTEL_SERVICE_NAME gives another.</param>
    /// <exception cref="CommandException">An endpoint is no address.</exception>
    public static void AddTelemetry(this IHostApplicationBuilder builder, string serviceName)
    {
        if (!IsOn)
        {
            return;
        }

        builder.Configuration.AddInMemoryCollection(Variables());
        var telemetry = builder.Services.AddOpenTelemetry().UseOtlpExporter().ConfigureResource(resource => resource
            .AddService(serviceName, serviceVersion: Product.Version)
            .AddEnvironmentVariableDetector());
        if (Sends("TRACES"))
        {
            // Orleans' "Runtime" source is left out: it makes hundreds of spans a second in an idle silo.
            telemetry.WithTracing(tracing => tracing
                .AddSource(Tracing.Name, ActivitySources.ApplicationGrainActivitySourceName)
                .AddSource(ActivitySources.LifecycleActivitySourceName, ActivitySources.StorageActivitySourceName)
                .AddAspNetCoreInstrumentation(requests => requests.Filter = http => !IsPoll(http.Request.Path))
                .AddProcessor(new UpkeepDropper()));
        }

        if (Sends("METRICS"))
        {
            telemetry.WithMetrics(
                metrics => metrics.AddMeter(Tracing.Name, "Microsoft.Orleans", "Microsoft.AspNetCore.Hosting", "System.Runtime"));
        }

        builder.Services.Configure<OpenTelemetryLoggerOptions>(logs => logs.IncludeFormattedMessage = true);
        if (!Sends("LOGS"))
        {
            builder.Logging.AddFilter<OpenTelemetryLoggerProvider>(null, LogLevel.None);
        }
    }

    private static bool IsPoll(PathString path) => Polls.Any(poll => path.StartsWithSegments(poll));

    private static bool Sends(string signal) =>
        !Is($"OTEL_{signal}_EXPORTER", "none")
            && (HasAddress($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT") || HasAddress("OTEL_EXPORTER_OTLP_ENDPOINT"));

    private static bool Is(string variable, string value) =>
        value.Equals(Environment.GetEnvironmentVariable(variable), StringComparison.OrdinalIgnoreCase);

    // The exporter would pass over a bad address in silence, and send to its default.
    private static bool HasAddress(string variable) => Environment.GetEnvironmentVariable(variable) is { Length: > 0 } text
        && (Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
            ? true
            : throw CommandException.BadInput($"{variable} is not an address that begins with http:// or https://."));

    private static IEnumerable<KeyValuePair<string, string?>> Variables() => Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
        .Select(entry => KeyValuePair.Create((string)entry.Key, (string?)entry.Value))
        .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal));

    /// <summary>
    /// Only a request to the service begins a trace. A processor decides this, so the sampler stays the operator's to choose.
    /// </summary>
    private sealed class UpkeepDropper : BaseProcessor<Activity>
    {
        public override void OnStart(Activity data)
        {
            if (data.Source.Name != "Microsoft.AspNetCore" && data.ParentSpanId == default)
            {
                data.IsAllDataRequested = false;
                data.ActivityTraceFlags &= ~ActivityTraceFlags.Recorded;
            }
        }
    }
}
