using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Live;

/// <summary>How a live run reaches what it shares with other runs: the real satellites, and their reservations.</summary>
internal interface ILiveCrew
{
    /// <summary>Mission seconds to a wall second. Waits for agents are counted on the wall clock.</summary>
    double Speed { get; }

    /// <summary>In the order asked. The ground's is that of the ground agent.</summary>
    ValueTask<IReadOnlyList<LiveStatus>> ReadAsync(IReadOnlyList<int> places);

    ValueTask CommandAsync(IReadOnlyList<int> satellites, LifecycleCommand command);

    /// <summary>What other runs have reserved on this mission's satellites.</summary>
    ValueTask<IReadOnlyList<Reservation>> ReservedAsync();
}

/// <param name="Handlers">Null where no agent has listed any: it is a plain protocol-0.1 agent, or there is none.</param>
internal sealed record LiveStatus(Announcement Self, double? BatteryPercent, double? TemperatureC, IReadOnlyList<string>? Handlers);
