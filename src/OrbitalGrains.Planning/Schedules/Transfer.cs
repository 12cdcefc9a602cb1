using System.Text.Json.Serialization;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Planning.Schedules;

internal static class HopKinds
{
    /// <summary>What a hop draws from a satellite at either end of it.</summary>
    public static double PowerW(this HopKind kind, Bus bus) => kind == HopKind.Isl ? bus.IslW : bus.RadioW;

    public static BusLoad LoadOn(this HopKind kind, Bus bus) => new(0, kind.PowerW(bus), 0);
}

/// <summary>One stretch of sending between two places. <c>Station</c> is set where one of them is the ground.</summary>
/// <param name="DataMb">Raw megabytes. On the wire they grow as the whole transfer does.</param>
internal sealed record Hop(int From, int To, int? Station, double StartS, double EndS, double DataMb)
{
    [JsonIgnore]
    public HopKind Kind => To == Place.Ground ? HopKind.Downlink : From == Place.Ground ? HopKind.Uplink : HopKind.Isl;

    [JsonIgnore]
    public double DurationS => EndS - StartS;

    /// <summary>The one or two ends that are satellites.</summary>
    [JsonIgnore]
    public int[] Satellites => To == Place.Ground ? [From] : From == Place.Ground ? [To] : [From, To];

    public double EnergyWh(Theatre theatre) =>
        Satellites.Sum(satellite => Kind.PowerW(theatre.Satellites[satellite].Bus)) * DurationS / 3600;
}

/// <summary>The size of a transfer on the wire, by what each part is for.</summary>
internal sealed record WireSize(double RawMb, double FecMb, double EncryptionMb, double ReserveMb)
{
    [JsonIgnore]
    public double TotalMb => RawMb + FecMb + EncryptionMb + ReserveMb;

    [JsonIgnore]
    public double Growth => TotalMb / RawMb;
}

/// <summary>Takes a step's whole output, or its checkpoint, from one place to another. Hops are in order of their start.</summary>
/// <param name="Confidence">The chance that every hop gets through within its share of the reserve.</param>
internal sealed record Transfer(int Step, int From, int To, WireSize Size, double Confidence, IReadOnlyList<Hop> Hops)
{
    /// <summary>Plans, events and timelines all number transfers by their position.</summary>
    public static string IdAt(int position) => $"t{position + 1}";

    /// <summary>Set where the cargo is this checkpoint and not the output.</summary>
    public Checkpoint? Checkpoint { get; init; }

    [JsonIgnore]
    public double StartS => Hops[0].StartS;

    [JsonIgnore]
    public double EndS => Hops.Max(hop => hop.EndS);
}
