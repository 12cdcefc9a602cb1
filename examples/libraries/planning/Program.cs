using OrbitalGrains.Planning;

var plan = Planner.Plan("""
    {
      "walker": "D:550:53:72/6/1",
      "bus": "microsat",
      "options": { "start_time": "2026-07-24T18:00:00Z" },
      "custom_job": {
        "steps": [
          { "id": "capture", "duration_s": 30, "output_data_mb": 600, "target": { "lat": 39.8, "lon": -121.4 } },
          { "id": "detect", "duration_s": 240, "output_data_mb": 20, "depends_on": ["capture"] },
          { "id": "alert", "location": "ground", "duration_s": 5, "depends_on": ["detect"] }
        ]
      }
    }
    """);

Console.WriteLine($"The plan takes {plan.DurationS:F0} s, and none can take less than {plan.LowerBoundS:F0} s.");
foreach (var step in plan.Steps)
{
    Console.WriteLine($"{step.Id}, {step.StartS:F0} s to {step.EndS:F0} s: {step.Reason}");
}

foreach (var hop in plan.Transfers.SelectMany(transfer => transfer.Hops))
{
    Console.WriteLine($"{hop.Kind} of {hop.DataMb:F0} MB from {hop.From} to {hop.To} at {hop.StartS:F0} s");
}
