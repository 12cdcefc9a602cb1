using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning;

/// <summary>The journey of a step's whole output from one place to another. Times are seconds from the plan's start.</summary>
public sealed class PlannedTransfer
{
    private readonly TransferDocument _transfer;

    internal PlannedTransfer(TransferDocument transfer) =>
        (_transfer, Hops) = (transfer, [.. transfer.Hops.Select(hop => new PlannedHop(hop))]);

    /// <summary>The step whose output it is.</summary>
    public string StepId => _transfer.FromStep;

    /// <summary>Where it begins: a satellite's id, or <c>ground</c>.</summary>
    public string From => _transfer.From;

    /// <summary>Where it ends: a satellite's id, or <c>ground</c>.</summary>
    public string To => _transfer.To;

    /// <summary>When its first hop starts.</summary>
    public double StartS => Hops[0].StartS;

    /// <summary>When all of the output has arrived.</summary>
    public double EndS => Hops.Max(hop => hop.EndS);

    /// <summary>The size of the output. A megabyte is 10^6 bytes.</summary>
    public double DataMb => _transfer.RawDataMb;

    /// <summary>Its size with error correction, encryption and the reserve for resending.</summary>
    public double WireMb => _transfer.TotalTransferMb;

    /// <summary>In order of their start. A large output may go in pieces, over several contacts and routes.</summary>
    public IReadOnlyList<PlannedHop> Hops { get; }
}

/// <summary>One stretch of sending over one link. Times are seconds from the plan's start.</summary>
public sealed class PlannedHop
{
    private readonly HopDocument _hop;

    internal PlannedHop(HopDocument hop) => _hop = hop;

    /// <summary>Which kind of link it takes.</summary>
    public HopKind Kind => _hop.Kind;

    /// <summary>The id of the satellite or the ground station that sends.</summary>
    public string From => _hop.From;

    /// <summary>The id of the satellite or the ground station that receives.</summary>
    public string To => _hop.To;

    /// <summary>When the first bit leaves.</summary>
    public double StartS => _hop.StartOffsetS;

    /// <summary>When the last bit arrives.</summary>
    public double EndS => Digits.Round(_hop.StartOffsetS + _hop.DurationS);

    /// <summary>How much of the output it carries, without overheads.</summary>
    public double DataMb => _hop.DataMb;
}
