using System.Text.Json;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Cli.Terminal;

namespace OrbitalGrains.Cli.Serving;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>What the service writes to its standard output: lines for people, or one JSON object to a line.</summary>
/// <param name="frameworkLevel">The least that Orleans and ASP.NET Core log.</param>
internal sealed class ServiceLog(LogFormat format, LogLevel frameworkLevel)
{
    public void Configure(ILoggingBuilder logging)
    {
        logging.SetMinimumLevel(frameworkLevel).AddFilter(nameof(OrbitalGrains), LogLevel.Information);
        if (format == LogFormat.Json)
        {
            logging.Configure(
                options => options.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId);
            logging.AddJsonConsole(
                console => (console.IncludeScopes, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "O"));
        }
        else
        {
            logging.AddSimpleConsole(console =>
                (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "yyyy-MM-dd'T'HH:mm:ss'Z' "));
        }
    }

    /// <summary>Tells how the start goes, which begins before there is a host to log through.</summary>
    public void Say(string text, Tone tone = default)
    {
        if (format == LogFormat.Json)
        {
            var line =
                new { Timestamp = DateTimeOffset.UtcNow, LogLevel = "Information", Category = nameof(OrbitalGrains), Message = text };
            Screen.Out.Line(JsonSerializer.Serialize(line));
        }
        else
        {
            Screen.Out.Line(new Words(text, tone));
        }
    }
}
