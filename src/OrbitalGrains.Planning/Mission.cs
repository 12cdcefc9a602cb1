using System.Text.Json.Serialization;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Planning;

/// <summary>The fleet, the stations and the stretch of time of a request. No satellite in it decays within the horizon.</summary>
internal sealed record Theatre(
    DateTimeOffset Start, double HorizonS, IReadOnlyList<Satellite> Satellites, IReadOnlyList<GroundStation> Stations);

/// <summary>How much work the planner spends on a better plan.</summary>
internal enum Effort
{
    Low,
    Normal,
    High,
    Max,
}

/// <summary>
/// A request with everything resolved. It is stored with its plan, so a failover never consults a catalogue that has changed.
/// </summary>
/// <param name="DeadlinePeriodS">The period of the request's first satellite, even if that one was left out as decayed.</param>
internal sealed record Mission(Theatre Theatre, Job Job, double DeadlinePeriodS)
{
    public Effort Effort { get; init; } = Effort.Normal;

    [JsonIgnore]
    public double DeadlineS => Math.Min(Theatre.HorizonS, Job.Policy.DeadlineOrbits * DeadlinePeriodS);
}
