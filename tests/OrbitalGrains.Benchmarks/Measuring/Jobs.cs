using System.Text.Json;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Benchmarks.Measuring;

/// <summary>Requests of any size, with no file to read.</summary>
internal static class Jobs
{
    public static DateTimeOffset Start { get; } = new(2026, 7, 24, 0, 0, 0, TimeSpan.Zero);

    /// <summary>
    /// Layers of steps on a Walker fleet, each step fed by one or two of the layer before. The last layer's outputs go down.
    /// </summary>
    public static ResolvedRequest Layered(int satellites, int steps, int width, double hours = 12, int longestS = 120)
    {
        var draw = new Random(1);
        var body = JsonSerializer.SerializeToUtf8Bytes(new
        {
            walker = $"D:780:86:{satellites}/{(satellites % 10 == 0 ? 10 : 1)}/0",
            bus = "microsat",
            policy = new { objective = "min_latency", deadline_orbits = 1000 },
            options = new { prediction_hours = hours },
            custom_job = new
            {
                steps = Enumerable.Range(0, steps).Select(step => new
                {
                    id = $"n{step}",
                    duration_s = draw.Next(longestS / 4, longestS + 1),
                    output_mb = draw.Next(1, longestS / 2),
                    checkpoint_interval_s = 30,
                    depends_on = (step < width ? [] : new[] { step - width, (step / width * width) - 1 - draw.Next(width) })
                        .Take(draw.Next(1, 3)).Distinct().Select(parent => $"n{parent}"),
                }),
            },
        });
        return PlanRequest.Read(body, Start).Resolve(_ => null);
    }
}
