namespace OrbitalGrains.Planning.Fleets;

/// <summary>What a satellite offers to a plan: power, cooling, processor, storage and radios.</summary>
internal sealed record Bus(
    string Class,
    double SolarW,
    double BatteryWh,
    double BaseLoadW,
    double MemoryMb,
    double StorageMb,
    double DownlinkMbps,
    double UplinkMbps,
    double RadioW,
    double IslW,
    int IslTerminals,
    double ThermalCPerW,
    double ComputeSpeed = 1,
    double InitialSoc = 0.8,
    double InitialTemperatureC = 20,
    double ThermalTauS = 1200)
{
    public static Bus Microsat { get; } = new("microsat", 150, 400, 45, 4096, 256_000, 100, 10, 30, 20, 2, 0.5);

    /// <summary>Planning defaults, not any maker's data.</summary>
    public static IReadOnlyList<Bus> Classes { get; } =
    [
        new("6U_cubesat", 25, 60, 8, 1024, 64_000, 25, 1, 10, 8, 1, 1.5),
        new("12U_cubesat", 50, 120, 15, 2048, 128_000, 50, 2, 15, 10, 1, 1.0),
        Microsat,
        new("smallsat", 500, 1500, 150, 8192, 512_000, 300, 20, 60, 30, 4, 0.2),
    ];
}
