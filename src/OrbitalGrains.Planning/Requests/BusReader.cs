using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

internal static class BusReader
{
    private static readonly Bounds BatteryWh = new("an energy in Wh", Bounds.LeastPositive, 1e9);
    private static readonly Bounds RateMbps = new("a rate in Mbit/s", Bounds.LeastPositive, 1e7) { OrZero = true };
    private static readonly Bounds ThermalCPerW = new("a rise in °C for each W", 0, 1000);
    private static readonly Bounds ComputeSpeed = new("a factor", 1e-3, 1e3);
    private static readonly Bounds ThermalTauS = Bounds.DurationS with { Min = Bounds.LeastPositive };

    /// <summary>A class name, or an object of a class and overrides. Null if absent.</summary>
    public static Bus? Read(Field field) => field.IsObject ? field.Object(ReadOverrides) : field.IsGiven ? ReadClass(field) : null;

    private static Bus ReadClass(Field field) => field.Choice(Bus.Classes, bus => bus.Class) ?? Bus.Microsat;

    private static Bus ReadOverrides(FieldSet fields)
    {
        var bus = ReadClass(fields["class"]);
        return bus with
        {
            SolarW = fields["solar_w"].Number(Bounds.PowerW) ?? bus.SolarW,
            BatteryWh = fields["battery_wh"].Number(BatteryWh) ?? bus.BatteryWh,
            BaseLoadW = fields["base_load_w"].Number(Bounds.PowerW) ?? bus.BaseLoadW,
            MemoryMb = fields["memory_mb"].Number(Bounds.SizeMb) ?? bus.MemoryMb,
            StorageMb = fields["storage_mb"].Number(Bounds.SizeMb) ?? bus.StorageMb,
            DownlinkMbps = fields["downlink_mbps"].Number(RateMbps) ?? bus.DownlinkMbps,
            UplinkMbps = fields["uplink_mbps"].Number(RateMbps) ?? bus.UplinkMbps,
            RadioW = fields["radio_w"].Number(Bounds.PowerW) ?? bus.RadioW,
            IslW = fields["isl_w"].Number(Bounds.PowerW) ?? bus.IslW,
            IslTerminals = fields["isl_terminals"].Count(0) ?? bus.IslTerminals,
            ThermalCPerW = fields["thermal_c_per_w"].Number(ThermalCPerW) ?? bus.ThermalCPerW,
            ComputeSpeed = fields["compute_speed"].Number(ComputeSpeed) ?? bus.ComputeSpeed,
            InitialSoc = fields["initial_soc"].Number(Bounds.Share) ?? bus.InitialSoc,
            InitialTemperatureC = fields["initial_temperature_c"].Number(Bounds.TemperatureC) ?? bus.InitialTemperatureC,
            ThermalTauS = fields["thermal_tau_s"].Number(ThermalTauS) ?? bus.ThermalTauS,
        };
    }
}
