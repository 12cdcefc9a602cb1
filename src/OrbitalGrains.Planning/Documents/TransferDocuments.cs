using System.Text.Json.Serialization;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;
using static System.Text.Json.Serialization.JsonIgnoreCondition;
using static OrbitalGrains.Planning.Documents.Digits;

namespace OrbitalGrains.Planning.Documents;

/// <summary>The link's figures are those of an ISL hop, as of its start.</summary>
/// <param name="From">A satellite's or a station's id, as is <paramref name="To"/>.</param>
internal sealed record HopDocument(
    HopKind Kind,
    string From,
    string To,
    double StartOffsetS,
    double DurationS,
    double DataMb,
    [property: JsonIgnore(Condition = WhenWritingNull)] double? DistanceKm = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] double? Quality = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] double? BandwidthMbps = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] double? LatencyMs = null)
{
    public static HopDocument Of(Sky sky, Hop hop)
    {
        var document = new HopDocument(
            hop.Kind, IdOf(hop.From), IdOf(hop.To), Round(hop.StartS), Between(hop.StartS, hop.EndS), Round(hop.DataMb));
        if (hop.Kind != HopKind.Isl)
        {
            return document;
        }

        var link = sky.LinkBetween(hop.From, hop.To).At(hop.StartS);
        return document with
        {
            DistanceKm = Math.Round(link.DistanceKm, 3),
            Quality = Round(link.Quality),
            BandwidthMbps = Math.Round(link.RateMbps, 4),
            LatencyMs = Math.Round(link.LatencyS * 1000, 3),
        };

        string IdOf(int place) => sky.Theatre.SatelliteIdOf(place) ?? sky.Theatre.Stations[hop.Station!.Value].Id;
    }
}

/// <param name="From">A satellite's id or <c>ground</c>, as is <paramref name="To"/>.</param>
internal sealed record TransferDocument(
    string Id,
    string FromStep,
    string From,
    string To,
    double RawDataMb,
    double FecOverheadMb,
    double EncryptionOverheadMb,
    double RetransmissionReserveMb,
    double TotalTransferMb,
    IReadOnlyList<HopDocument> Hops)
{
    public static TransferDocument Of(Job job, Sky sky, Transfer transfer, int position)
    {
        var size = transfer.Size;
        var (rawMb, fecMb, encryptionMb, reserveMb) =
            (Round(size.RawMb), Round(size.FecMb), Round(size.EncryptionMb), Round(size.ReserveMb));
        return new(
            Transfer.IdAt(position),
            job.Steps[transfer.Step].Id,
            sky.Theatre.IdOf(transfer.From),
            sky.Theatre.IdOf(transfer.To),
            rawMb,
            fecMb,
            encryptionMb,
            reserveMb,
            Round(rawMb + fecMb + encryptionMb + reserveMb),
            [.. transfer.Hops.Select(hop => HopDocument.Of(sky, hop))]);
    }
}

/// <summary>The megabytes up and down are those on the wire, and the time is summed over all hops.</summary>
internal sealed record TransferScheduleDocument(
    int TotalTransfers,
    double TotalDownlinkMb,
    double TotalUplinkMb,
    int PassesUsed,
    double TotalTransferTimeS,
    IReadOnlyList<TransferDocument> Transfers)
{
    public static TransferScheduleDocument Of(Job job, Sky sky, Schedule schedule)
    {
        var transfers = schedule.Transfers.Select((transfer, i) => TransferDocument.Of(job, sky, transfer, i)).ToList();
        var passes = schedule.Transfers.SelectMany(t => t.Hops).Where(hop => hop.Station is not null).Select(PassOf).Distinct();
        var timeS = transfers.SelectMany(t => t.Hops).Total(hop => hop.DurationS);
        return new(transfers.Count, WireMb(HopKind.Downlink), WireMb(HopKind.Uplink), passes.Count(), timeS, transfers);

        double WireMb(HopKind kind) =>
            schedule.Transfers.Total(t => t.Hops.Where(hop => hop.Kind == kind).Sum(hop => hop.DataMb) * t.Size.Growth);

        (int Satellite, int Station, int Ordinal) PassOf(Hop hop)
        {
            var (satellite, station) = (hop.Kind == HopKind.Downlink ? hop.From : hop.To, hop.Station!.Value);
            var all = sky.TrajectoryOf(satellite).PassesOver(sky.Theatre.Stations[station].Site);
            return (satellite, station, all.Count(pass => pass.StartS <= (hop.StartS + hop.EndS) / 2));
        }
    }
}

internal sealed record ErrorBudgetDocument(
    double WorstCaseBer, double TotalFecOverheadMb, double TotalRetransmissionReserveMb, double DeliveryConfidence);

internal sealed record SecuritySummaryDocument(Encryption Encryption, double TotalEncryptionOverheadMb, string? DataClassification);
