using System.Text.Json.Serialization;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Satellites;

/// <summary>How a simulated satellite stands at a mission time.</summary>
/// <param name="IsDead">It fell silent, whether or not anyone has noticed yet.</param>
/// <param name="AlarmS">When it next has something to tell, if its load stays as it is.</param>
internal sealed record SatelliteReport(double AtS, Announcement Self, BusState Bus, BusLoad Load, bool IsDead, bool IslDown, double? AlarmS)
{
    [JsonIgnore]
    public Ailment? Ailment => IsDead ? null : Health.AilmentOf(Bus.Soc, Bus.TemperatureC);

    [JsonIgnore]
    public bool IsEligible => Health.IsEligible(Bus.Soc, Bus.TemperatureC);
}

internal sealed record SatelliteReply(SatelliteReport Report, IReadOnlyList<Change> Changes);
