using System.Text.Json;

namespace OrbitalGrains.Testing;

/// <summary>Draws plan requests from a seed: every step type, role and objective, on fleets and buses that are often tight.</summary>
internal sealed class RandomRequests(int seed)
{
    private readonly Random _draw = new(seed);

    public static byte[] Draw(int seed, int mostSatellites, int mostSteps) => new RandomRequests(seed).Request(mostSatellites, mostSteps);

    private byte[] Request(int mostSatellites, int mostSteps)
    {
        // Half the fleets fly in one train, where links last; the others are scattered, and meet now and then.
        var isTrain = Chance(0.5);
        var (altitudeKm, inclinationDeg, raanDeg) = (Between(450, 1200), Between(30, 98), Between(0, 360));
        var fleet = Enumerable.Range(0, _draw.Next(1, mostSatellites + 1)).Select(index => new
        {
            satellite_id = $"s{index}",
            orbit = isTrain
                ? new
                {
                    altitude_km = altitudeKm,
                    inclination_deg = inclinationDeg,
                    raan_deg = raanDeg,
                    mean_anomaly_deg = index * Between(15, 22),
                }
                : new
                {
                    altitude_km = Between(450, 1500),
                    inclination_deg = Between(0, 100),
                    raan_deg = Between(0, 360),
                    mean_anomaly_deg = Between(0, 360),
                },
            bus = Bus(),
            role = index > 0 && Chance(0.15) ? "relay" : null,
            _role = OneOf("ESSENTIAL", "DYNAMIC", "TRANSIENT", "TRANSIENT", "NONE"),
            contact = Chance(0.1) ? "ground_passes" : null,
            _require_starting_after = index > 0 && Chance(0.1) ? $"s{_draw.Next(index)}" : null,
        }).ToList();
        var computers = fleet.Where(satellite => satellite.role is null).Select(satellite => satellite.satellite_id).ToArray();
        return JsonSerializer.SerializeToUtf8Bytes(new
        {
            fleet,
            custom_job = new { steps = Enumerable.Range(0, _draw.Next(1, mostSteps + 1)).Select(index => Step(index, computers)).ToList() },
            policy = new
            {
                objective = OneOf("min_latency", "min_latency", "balanced", "min_energy", "max_reliability"),
                min_delivery_confidence = OneOf(0.5, 0.95, 0.9999),
                deadline_orbits = OneOf(4, 7),
            },
            security = new { encryption = OneOf("aes256", "none") },
            options = new { start_time = new DateTime(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddHours(_draw.Next(8760)) },
        });
    }

    private Dictionary<string, object?> Bus() => new()
    {
        ["class"] = OneOf("6U_cubesat", "12U_cubesat", "microsat", "microsat", "smallsat"),
        ["compute_speed"] = OneOf(0.5, 1, 1, 3),
        ["initial_soc"] = OneOf(0.45, 0.8, 1),
        ["storage_mb"] = Chance(0.2) ? 2500 : null,
    };

    private Dictionary<string, object?> Step(int index, string[] computers)
    {
        var type = OneOf("standard", "standard", "standard", "standard", "eclipse", "window", "pass");
        var location = type == "standard" ? OneOf("onboard", "onboard", "onboard", "either", "ground") : "onboard";
        var isOnBoard = location == "onboard";
        var step = new Dictionary<string, object?>
        {
            ["id"] = $"n{index}",
            ["type"] = type,
            ["location"] = location,
            ["depends_on"] = Enumerable.Range(0, index).Where(_ => Chance(1.5 / (index + 1))).Select(parent => $"n{parent}").ToList(),
            ["deliver"] = Chance(0.8),
            ["checkpoint_interval_s"] = OneOf(0, 25, 60),
            ["retry_policy"] = OneOf("retry_immediate", "retry_immediate", "retry_immediate", "retry_next_window", "fail"),
            ["eligible_satellites"] = isOnBoard && Chance(0.25) ? new[] { OneOf(computers), OneOf(computers) }.Distinct().ToList() : null,
            ["_require_starting_after"] = isOnBoard && Chance(0.08) ? OneOf(computers) : null,
            ["target"] = type == "standard" && isOnBoard && Chance(0.1)
                ? new { lat = Between(-40, 40), lon = Between(-180, 180), min_elevation_deg = 0 }
                : null,
            ["requires"] = new
            {
                power_w = Between(5, 70),
                thermal_w = OneOf(5, 25, 60),
                compute = OneOf(0.25, 0.5, 1),
                storage_mb = OneOf(0, 0, 600),
            },
        };
        if (type == "window")
        {
            step["preferred_tier"] = OneOf("standard", "enhanced", "maximum");
            return step;
        }

        step["duration_s"] = Chance(0.08) ? 0 : Between(5, type == "pass" ? 900 : 400);
        step["output_data_mb"] = OneOf(0, 0.0005, 3, 40, 400, 900);
        step["eclipse_policy"] = type == "eclipse" ? OneOf("conservative", "balanced", "aggressive") : null;
        step["min_battery_soc"] = type == "eclipse" ? OneOf(0.2, 0.5) : null;
        step["priority"] = type == "eclipse" ? _draw.Next(3) : null;
        step["max_segments"] = type == "pass" && Chance(0.5) ? _draw.Next(2, 5) : null;
        return step;
    }

    private bool Chance(double probability) => _draw.NextDouble() < probability;

    private double Between(double low, double high) => Math.Round(double.Lerp(low, high, _draw.NextDouble()), 2);

    private T OneOf<T>(params T[] choices) => choices[_draw.Next(choices.Length)];
}
