using System.Text.Json.Serialization;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Satellites;

/// <summary>An input to a simulated satellite, at a mission time.</summary>
[JsonDerivedType(typeof(Join), "join")]
[JsonDerivedType(typeof(Command), "command")]
[JsonDerivedType(typeof(Hear), "hear")]
[JsonDerivedType(typeof(Draw), "draw")]
[JsonDerivedType(typeof(Suffer), "suffer")]
[JsonDerivedType(typeof(Wake), "wake")]
internal abstract record SatelliteOrder
{
    public double AtS { get; init; }

    /// <summary>Its first order. It has idled since the mission's start.</summary>
    internal sealed record Join(string Id, string Name, Autonomy Autonomy, BusModel Model) : SatelliteOrder;

    internal sealed record Command(LifecycleCommand Name) : SatelliteOrder;

    internal sealed record Hear(Announcement News) : SatelliteOrder;

    /// <summary>Begins an activity or, with no load, ends it.</summary>
    internal sealed record Draw(string Activity, BusLoad? Load) : SatelliteOrder;

    /// <param name="TimeoutS">For a silence: when its heartbeat times out, if it ever does.</param>
    internal sealed record Suffer(FaultType Type, double? Value, double? TimeoutS) : SatelliteOrder;

    /// <summary>Has it handle what is overdue, and report.</summary>
    internal sealed record Wake : SatelliteOrder;
}
