using OrbitalGrains.Execution.Charts;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Tests.Runs;

namespace OrbitalGrains.Execution.Tests.Charts;

/// <summary>Holds a run's chart to its log, at any moment of the run.</summary>
internal static class ChartAudit
{
    public static void Check(Simulation run)
    {
        var chart = run.Chart();
        var (lanes, steps) = (chart.Satellites.ToDictionary(satellite => satellite.Id), chart.Steps.ToDictionary(step => step.Id));
        foreach (var started in run.Of(EventTypes.StepStarted))
        {
            var attempt = steps[started.StepId!].Attempts[(int)started.Number("attempt") - 1];
            Assert.Equal(started.SatelliteId, attempt.SatelliteId);
            Assert.Equal(started.TimestampS, attempt.Segments[0].StartS, 1e-5);
            Assert.StartsWith($"Runs on {started.SatelliteId ?? "the ground"}", attempt.Why);
        }

        foreach (var completed in run.Of(EventTypes.StepCompleted))
        {
            var segments = steps[completed.StepId!].Attempts[(int)completed.Number("attempt") - 1].Segments;
            Assert.Equal(completed.Number("duration_s"), segments.Sum(segment => segment.DurationS), 1e-2);
        }

        var transfers = chart.Transfers.ToDictionary(transfer => transfer.Id);
        Assert.All(run.Of(EventTypes.TransferAborted), aborted => Assert.True(
            transfers[aborted.Text("transfer_id")] is { Aborted: true } cut && cut.Hops.All(hop => hop.EndS <= aborted.TimestampS)));
        Assert.All(run.Of(EventTypes.TransferCompleted), arrived => Assert.Equal(
            arrived.TimestampS, transfers[arrived.Text("transfer_id")].Hops.Max(hop => hop.EndS), 1e-5));
        Assert.All(chart.Steps.SelectMany(step => step.Attempts), attempt =>
        {
            Assert.All(attempt.Segments, segment => Assert.InRange(segment.EndS, segment.StartS, chart.SpanS + 1e-5));
            Assert.True(attempt.Segments is [] || attempt.SatelliteId is null || lanes.ContainsKey(attempt.SatelliteId), "It has no lane.");
        });

        foreach (var reading in run.Events.Where(e => e.Payload.TryGetProperty("actual_battery_percent", out _)))
        {
            // A step may be given to a satellite and taken away again before anything of it is drawn.
            if (lanes.GetValueOrDefault(reading.SatelliteId!)?.Health is { } health)
            {
                AssertOnCurve(reading.Number("actual_battery_percent"), reading.TimestampS, health, health.BatteryPercent);
                AssertOnCurve(reading.Number("actual_temperature_c"), reading.TimestampS, health, health.TemperatureC);
            }
        }
    }

    public static double ValueAt(double timeS, ChartHealth health, IReadOnlyList<double> values)
    {
        var next = Math.Clamp(health.TimeS.Count(atS => atS <= timeS), 1, values.Count - 1);
        var (fromS, toS) = (health.TimeS[next - 1], health.TimeS[next]);
        return double.Lerp(values[next - 1], values[next], toS > fromS ? (timeS - fromS) / (toS - fromS) : 1);
    }

    private static void AssertOnCurve(double told, double timeS, ChartHealth health, IReadOnlyList<double> values)
    {
        // At a jump the reading is that of either side.
        var drawn = values.Where((_, point) => Math.Abs(health.TimeS[point] - timeS) < 1e-3).Append(ValueAt(timeS, health, values));
        Assert.Equal(told, drawn.MinBy(value => Math.Abs(value - told)), 0.1);
    }
}
