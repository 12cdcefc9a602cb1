using System.Diagnostics;
using OrbitalGrains.Agent.Config;
using OrbitalGrains.Agent.Files;
using OrbitalGrains.Agent.Processes;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Requests;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Orbits.Text;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Agent.Sensing;

/// <summary>Keeps the latest reading of the satellite's health. With no source, the satellite counts as healthy.</summary>
internal sealed class HealthMonitor(AgentConfig config, AgentLog log)
{
    private const int MaxBytes = 1 << 16;

    private static readonly TimeSpan CommandTimeout = TimeSpan.FromSeconds(10);

    // A file that is caught while it is written cannot be read for a moment, and that is no news.
    private static readonly TimeSpan BlindAfter = TimeSpan.FromSeconds(5);

    private Stopwatch? _failing;

    public Reading Reading { get; private set; } = Reading.None;

    public Ailment? Ailment => Reading.Ailment;

    /// <summary>A satellite whose health cannot be read takes on nothing new either.</summary>
    public bool IsEligible => Reading.IsEligible && !IsBlind;

    private bool IsBlind => _failing?.Elapsed > BlindAfter;

    /// <summary>Reads a JSON object, or lines of <c>name = value</c>.</summary>
    /// <exception cref="RequestException">It holds no reading.</exception>
    public static Reading Parse(ReadOnlySpan<byte> bytes)
    {
        var root = TextDecoder.Decode(bytes).TrimStart().StartsWith('{') ? JsonBody.Parse(bytes) : TomlBody.Parse(bytes);
        return FieldSet.ReadValid(root, fields =>
        {
            var (battery, temperature) = (fields["battery_percent"], fields["temperature_c"]);
            if (!temperature.IsGiven)
            {
                battery.Required("given, or else temperature_c");
            }

            return new Reading(battery.Number(AgentRequests.BatteryPercent), temperature.Number(Bounds.TemperatureC));
        }).Result;
    }

    /// <returns>Why there is no new reading; else null.</returns>
    public async Task<string?> ReadAsync(CancellationToken stop)
    {
        if (config.Health is not { } source)
        {
            return null;
        }

        try
        {
            var before = Ailment;
            var bytes = source.File is { } file ? await File.ReadAllBytesAsync(file, stop) : await AskAsync(source.Command!, stop);
            Reading = Parse(bytes).Over(Reading);
            if (Ailment != before)
            {
                log.Tell($"Health: {(Ailment is { } ailment ? Json.Word(ailment) : "within the thresholds again")}.");
            }

            return null;
        }
        catch (Exception error) when (error is RequestException || MachineFault.Explains(error))
        {
            return $"Health cannot be read from {source.File ?? source.Command![0]}: {error.Message}";
        }
    }

    public async Task RunAsync(CancellationToken stop)
    {
        while (true)
        {
            await Task.Delay(config.Health?.Every ?? Timeout.InfiniteTimeSpan, stop);
            var fault = await ReadAsync(stop);
            _failing = fault is null ? null : _failing ?? Stopwatch.StartNew();
            log.Trouble(this, IsBlind ? $"{fault} No step starts until it can." : null, "Health can be read again.");
        }
    }

    private async Task<byte[]> AskAsync(string[] command, CancellationToken stop)
    {
        var answer = Path.Combine(config.StateFolder, "health.out");
        File.Delete(answer);
        var variables = new Dictionary<string, string> { ["SATELLITE_ID"] = config.SatelliteId };
        var launch = new Launch(command, config.StateFolder, answer, variables)
        {
            Timeout = CommandTimeout,
            Grace = TimeSpan.Zero,
            DropsErrors = true,
        };
        return await launch.RunAsync(stop) is { } failure ? throw new IOException($"it {failure}.") : LogFile.Tail(answer, MaxBytes);
    }
}
