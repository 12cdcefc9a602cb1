using System.Text.Json;
using OrbitalGrains.Orbits.Elements;

namespace OrbitalGrains.EndToEnd.Tests.Harness;

internal static class Samples
{
    public const string Walker = """ "walker": "D:800:80:24/2/1", """;

    /// <summary>A ring of satellites with catalogue numbers from <paramref name="first"/>, as OMM in JSON.</summary>
    public static string Elements(int first, int count) => JsonSerializer.Serialize(Enumerable.Range(0, count).Select(n =>
        new DesignOrbit(800, 80, MeanAnomalyDeg: 360.0 * n / count).ToElements(new DateTimeOffset(2026, 7, 24, 0, 0, 0, TimeSpan.Zero))
            with
        { CatalogNumber = first + n, Name = $"RING {n}" }));

    /// <summary>Ten minutes of work with checkpoints, and a report on the ground.</summary>
    /// <param name="fields">The fleet and any other fields of the request, each followed by a comma.</param>
    /// <param name="work">More fields of the first step, each followed by a comma.</param>
    public static string Request(string fields = Walker, string work = "") => $$"""
        {
          {{fields}}
          "bus": "microsat",
          "options": {"start_time": "2026-07-24T00:00:00Z"},
          "policy": {"objective": "min_latency"},
          "custom_job": {"steps": [
            { {{work}} "id": "work", "duration_s": 600, "output_data_mb": 10, "checkpoint_interval_s": 60},
            {"id": "report", "location": "ground", "duration_s": 5, "depends_on": ["work"]}
          ]}
        }
        """;

    /// <summary>Two satellites, of which the first starts the work and the second can take it over.</summary>
    public static string Pair(string secondName = "Spare") => $$$"""
        "fleet": [
          {"satellite_id": "lead", "name": "Lead", "orbit": {"altitude_km": 800, "inclination_deg": 80}},
          {"satellite_id": "spare", "name": {{{JsonSerializer.Serialize(secondName)}}}, "bus": {"compute_speed": 0.1},
           "orbit": {"altitude_km": 800, "inclination_deg": 80, "mean_anomaly_deg": 5}}
        ],
        """;
}
