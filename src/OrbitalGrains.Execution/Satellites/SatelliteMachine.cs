using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Execution.Satellites;

internal sealed record Activity(string Name, BusLoad Load);

internal sealed record SatelliteState(
    BusModel Model, LifecycleState Lifecycle, double AtS, BusState Bus, IReadOnlyList<Activity> Activities)
{
    public bool IsDead { get; init; }

    /// <summary>When the heartbeat of a satellite that is dead times out.</summary>
    public double? TimeoutS { get; init; }

    public bool IslDown { get; init; }
}

/// <summary>
/// A simulated satellite, as a pure function: its health by the physical model, its lifecycle by the same rules as a real one.
/// </summary>
internal static class SatelliteMachine
{
    public static (SatelliteState State, SatelliteReply Reply) Apply(SatelliteState? state, SatelliteOrder order)
    {
        state ??= order is SatelliteOrder.Join join
            ? new(join.Model, LifecycleState.New(join.Id, join.Name, join.Autonomy, Presence.Present),
                0, BusState.Initial(join.Model.Bus), [])
            : throw new InvalidOperationException("A satellite must join a run before it takes any other order.");

        var nowS = Math.Max(state.AtS, order.AtS);
        state = state with { AtS = nowS, Bus = state.Model.After(state.Bus, state.AtS, nowS, LoadOf(state)) };
        var outcome = LifecycleAfter(state, order);
        state = HardwareAfter(state, order) with { Lifecycle = outcome.State };
        return (state, new(Report(state), outcome.Changes));
    }

    private static LifecycleOutcome LifecycleAfter(SatelliteState state, SatelliteOrder order)
    {
        var lifecycle = state.Lifecycle;
        return order switch
        {
            SatelliteOrder.Wake when state.TimeoutS <= state.AtS => LifecycleMachine.SetPresence(lifecycle, Presence.Silent),
            _ when IsLost(state) => new(lifecycle, []),
            SatelliteOrder.Wake => LifecycleMachine.Wake(lifecycle, state.AtS),
            SatelliteOrder.Command command => LifecycleMachine.Command(lifecycle, command.Name, state.AtS),
            SatelliteOrder.Hear hear => LifecycleMachine.Hear(lifecycle, hear.News),
            SatelliteOrder.Suffer { Type: FaultType.Error } => LifecycleMachine.Report(lifecycle, Phase.Error, "an injected fault"),
            SatelliteOrder.Suffer { Type: FaultType.Safe } => LifecycleMachine.Report(lifecycle, Phase.Safe, "an injected fault"),
            SatelliteOrder.Suffer { Type: FaultType.Depart } => LifecycleMachine.SetPresence(lifecycle, Presence.Departed),
            _ => new(lifecycle, []),
        };
    }

    private static SatelliteState HardwareAfter(SatelliteState state, SatelliteOrder order) => order switch
    {
        SatelliteOrder.Draw draw => state with
        {
            Activities = [.. state.Activities.Where(a => a.Name != draw.Activity),
                .. draw.Load is { } load ? [new(draw.Activity, load)] : (Activity[])[]],
        },

        // The energy that the eclipse began with is no guide any more, so its accounts start afresh.
        SatelliteOrder.Suffer { Type: FaultType.Battery, Value: { } percent } =>
            state with { Bus = state.Bus with { Soc = percent / 100, EclipseEntrySoc = percent / 100, EclipseStepWh = 0 } },
        SatelliteOrder.Suffer { Type: FaultType.Temperature, Value: { } celsius } =>
            state with { Bus = state.Bus with { TemperatureC = celsius } },
        SatelliteOrder.Suffer { Type: FaultType.IslDown } => state with { IslDown = true },
        SatelliteOrder.Suffer { Type: FaultType.Silence } silence when !IsLost(state) =>
            state with { IsDead = true, TimeoutS = silence.TimeoutS, Activities = [] },
        SatelliteOrder.Wake when state.TimeoutS <= state.AtS => state with { TimeoutS = null },
        _ => state,
    };

    private static SatelliteReport Report(SatelliteState state)
    {
        var report =
            new SatelliteReport(state.AtS, state.Lifecycle.Self, state.Bus, LoadOf(state), state.IsDead, state.IslDown, state.TimeoutS);
        if (IsLost(state))
        {
            return report;
        }

        var illS = report.Ailment is null ? state.Model.FallsIllAtS(state.Bus, state.AtS, report.Load) : null;
        return report with { AlarmS = illS is null || state.Lifecycle.DeadlineS < illS ? state.Lifecycle.DeadlineS : illS };
    }

    // In a simulated run, a satellite that is lost stays lost.
    private static bool IsLost(SatelliteState state) => state.IsDead || state.Lifecycle.Self.Trouble is not null;

    private static BusLoad LoadOf(SatelliteState state) =>
        state.Activities.Aggregate(default(BusLoad), (sum, activity) => sum + activity.Load);
}
