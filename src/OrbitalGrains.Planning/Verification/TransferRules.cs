using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Verification;

/// <summary>Each new transfer has its overheads, goes over links that exist and can carry it, and is as sure as it says.</summary>
internal static class TransferRules
{
    private const double FecShare = 0.05;
    private const double EncryptionShare = 0.025;

    public static IEnumerable<string> Faults(Audit audit)
    {
        var odds = new DeliveryOdds();
        foreach (var transfer in audit.NewTransfers)
        {
            foreach (var fault in WireFaults(audit.Mission.Job.Security, transfer, odds).Concat(FlowFaults(audit, transfer)))
            {
                yield return $"{audit.Name(transfer)} {fault}.";
            }

            foreach (var hop in transfer.Hops)
            {
                if (LinkFault(audit, hop, hop.DataMb * transfer.Size.Growth) is { } fault)
                {
                    yield return $"{audit.Name(hop)} {fault}.";
                }
            }
        }

        var confidence = audit.NewTransfers.Aggregate(1.0, (chance, transfer) => chance * transfer.Confidence);
        if (confidence < audit.Mission.Job.Policy.MinDeliveryConfidence - 1e-12)
        {
            yield return $"The delivery confidence is {confidence}, under the policy's {audit.Mission.Job.Policy.MinDeliveryConfidence}.";
        }
    }

    private static IEnumerable<string> WireFaults(Security security, Transfer transfer, DeliveryOdds odds)
    {
        var size = transfer.Size;
        var (fecMb, encryptionMb) = (size.RawMb * FecShare, security.Encryption == Encryption.None ? 0 : size.RawMb * EncryptionShare);
        if (Math.Abs(size.FecMb - fecMb) > Tolerance.Of(fecMb) || Math.Abs(size.EncryptionMb - encryptionMb) > Tolerance.Of(encryptionMb))
        {
            yield return $"has overheads of {size.FecMb} and {size.EncryptionMb} MB, not {fecMb} and {encryptionMb}";
            yield break;
        }

        var confidence = transfer.Hops.Aggregate(1.0, (chance, hop) => chance * odds.Of(hop, size));
        if (!(Math.Abs(confidence - transfer.Confidence) <= Tolerance.Confidence))
        {
            yield return $"claims a confidence of {transfer.Confidence}, and has {confidence}";
        }
    }

    /// <summary>Store and forward: a place sends only what it had received when the hop began.</summary>
    private static IEnumerable<string> FlowFaults(Audit audit, Transfer transfer)
    {
        var slackMb = Tolerance.Of(transfer.Size.RawMb);
        var heldMb = new Dictionary<int, double> { [transfer.From] = transfer.Size.RawMb };
        var changes = transfer.Hops.Select(h => (TimeS: h.EndS - Tolerance.InstantS, Place: h.To, Mb: h.DataMb))
            .Concat(transfer.Hops.Select(h => (TimeS: h.StartS, Place: h.From, Mb: -h.DataMb)));
        foreach (var (timeS, place, mb) in changes.OrderBy(change => change.TimeS))
        {
            heldMb[place] = heldMb.GetValueOrDefault(place) + mb;
            if (heldMb[place] < -slackMb)
            {
                yield return $"has {audit.IdOf(place)} send at {timeS:0.######} s what it does not hold";
                yield break;
            }
        }

        if (heldMb.GetValueOrDefault(transfer.To) is var arrivedMb && arrivedMb < transfer.Size.RawMb - slackMb)
        {
            yield return $"brings only {arrivedMb} of {transfer.Size.RawMb} MB";
        }
    }

    private static string? LinkFault(Audit audit, Hop hop, double wireMb)
    {
        double capacityMb;
        if (hop.Station is { } index)
        {
            var (station, satellite) = (audit.Mission.Theatre.Stations[index], hop.Kind == HopKind.Downlink ? hop.From : hop.To);
            if (!audit.Mission.Job.Security.Allows(station.Id))
            {
                return $"uses {station.Id}, which is not allowed";
            }

            if (!audit.Sightings.IsInView(satellite, station.Site, hop.StartS, hop.EndS))
            {
                return $"is not within a pass over {station.Id}";
            }

            var bus = audit.BusOf(satellite);
            capacityMb = (hop.Kind == HopKind.Downlink ? bus.DownlinkMbps : bus.UplinkMbps) / 8 * (hop.DurationS + Tolerance.InstantS);
        }
        else if (audit.Sightings.IslCapacityMb(hop.From, hop.To, hop.StartS, hop.EndS) is { } islMb)
        {
            capacityMb = islMb * (1 + Tolerance.IslCapacityShare);
        }
        else
        {
            return "has no link throughout";
        }

        return wireMb > capacityMb * (1 + 1e-9) ? $"carries {wireMb:0.######} MB where {capacityMb:0.######} fit" : null;
    }
}
