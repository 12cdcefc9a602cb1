using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Planning.Resources;

/// <summary>An eclipse step's claim on its eclipse, which all later bookings must respect.</summary>
/// <remarks>In eclipse the charge only falls and the energy drawn only grows, so the state at the eclipse's end settles it.</remarks>
internal sealed record EclipseGuard(double EclipseEndS, EclipseTerms Terms)
{
    public double AllowedWh(Bus bus, BusState state) => Terms.Share * state.EclipseEntrySoc * bus.BatteryWh;

    public bool Holds(Bus bus, BusState atEnd, double tolerance) =>
        atEnd.EclipseStepWh <= AllowedWh(bus, atEnd) + (tolerance * bus.BatteryWh) && atEnd.Soc >= Terms.MinBatterySoc - tolerance;

    public string Breach(Bus bus, BusState atEnd) =>
        atEnd.EclipseStepWh > AllowedWh(bus, atEnd)
            ? $"steps would draw {atEnd.EclipseStepWh:0.#} Wh in the eclipse, and the {Json.Word(Terms.Policy)} policy allows "
                + $"{AllowedWh(bus, atEnd):0.#} Wh"
            : $"the battery would fall to {atEnd.Soc:0.#%} by the eclipse's end, under a min_battery_soc of {Terms.MinBatterySoc:0.#%}";
}
