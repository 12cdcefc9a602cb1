using OrbitalGrains.Execution.Charts;

namespace OrbitalGrains.Cli.Drawing;

/// <param name="FreeUntilS">When the next bar of its row begins.</param>
internal sealed record Bar(ChartStep Step, double TopPx, double FreeUntilS)
{
    public bool IsFirstInRow { get; init; }

    public ChartAttempt Attempt => Step.Attempts[^1];

    public double StartS => Attempt.Segments[0].StartS;

    public double EndS => Attempt.Segments[^1].EndS;
}

/// <param name="Satellite">Null for the ground.</param>
internal sealed record LaneLayout(ChartSatellite? Satellite, double TopPx, double HeightPx, IReadOnlyList<Bar> Bars)
{
    public const double BarPx = 18;

    private const double RowPx = 22;
    private const double PadPx = 6;

    /// <summary>A job of up to so many steps gives each a row of its own, and so room for its name.</summary>
    private const int SmallJobSteps = 16;

    public double BottomPx => TopPx + HeightPx;

    /// <summary>A plan's satellites from the top down, and then the ground.</summary>
    public static List<LaneLayout> Of(Chart chart, double topPx)
    {
        var barsAt = chart.Steps.Select(step => new Bar(step, 0, double.PositiveInfinity)).OrderBy(bar => bar.StartS)
            .ToLookup(bar => bar.Attempt.SatelliteId);
        List<LaneLayout> lanes = [];
        foreach (var satellite in chart.Satellites.Append(null))
        {
            lanes.Add(Stack(satellite, barsAt[satellite?.Id], lanes is [.., var above] ? above.BottomPx : topPx, chart.Steps.Count));
        }

        return lanes;
    }

    private static LaneLayout Stack(ChartSatellite? satellite, IEnumerable<Bar> bars, double topPx, int stepCount)
    {
        List<List<Bar>> rows = [];
        foreach (var bar in bars)
        {
            var free = stepCount > SmallJobSteps ? rows.FindIndex(row => row[^1].EndS <= bar.StartS + 1e-3) : -1;
            if (free < 0)
            {
                rows.Add([bar with { TopPx = topPx + PadPx + (RowPx * rows.Count), IsFirstInRow = true }]);
            }
            else
            {
                rows[free][^1] = rows[free][^1] with { FreeUntilS = bar.StartS };
                rows[free].Add(bar with { TopPx = rows[free][0].TopPx });
            }
        }

        return new(satellite, topPx, (RowPx * Math.Max(1, rows.Count)) + (2 * PadPx), [.. rows.SelectMany(row => row)]);
    }
}
