using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Transfers;

/// <summary>Tells a transfer's progress in the log.</summary>
internal sealed class TransferEvents(RunContext run)
{
    public void HopStarted(int id, Transfer transfer, int index)
    {
        if (index == 0)
        {
            var summary = Summary(transfer);
            Emit(EventTypes.TransferStarted, id, transfer, summary, transfer.From);
            if (IslHops(transfer).Any())
            {
                Emit(EventTypes.IslTransferStarted, id, transfer, summary, transfer.From);
            }
        }

        if (transfer.Hops[index] is { Kind: not HopKind.Isl } hop)
        {
            Emit(EventTypes.GroundHopStarted, id, transfer, HopDocument.Of(run.Sky, hop), hop.Satellites[0]);
        }
    }

    public void HopEnded(int id, Transfer transfer, int index)
    {
        var hop = transfer.Hops[index];
        var type = hop.Kind == HopKind.Isl ? EventTypes.IslHopCompleted : EventTypes.GroundHopCompleted;
        Emit(type, id, transfer, HopDocument.Of(run.Sky, hop), hop.Satellites[0]);
    }

    public void Arrived(int id, Transfer transfer)
    {
        var summary = Summary(transfer);
        if (IslHops(transfer).Select(hop => run.Sky.LinkBetween(hop.From, hop.To).At(hop.StartS)).ToList() is { Count: > 0 } links)
        {
            var quality = new
            {
                IslHops = links.Count,
                MinQuality = links.Min(link => link.Quality),
                MeanQuality = links.Average(link => link.Quality),
                MaxDistanceKm = links.Max(link => link.DistanceKm),
            };
            Emit(EventTypes.IslTransferCompleted, id, transfer, summary, transfer.To);
            Emit(EventTypes.IslQualityReport, id, transfer, quality, transfer.To);
        }

        Emit(EventTypes.TransferCompleted, id, transfer, summary, transfer.To);
    }

    public void Aborted(int id, Transfer transfer, string reason) =>
        Emit(EventTypes.TransferAborted, id, transfer, Payloads.Merge(Summary(transfer), new { Reason = reason }), transfer.From);

    private static IEnumerable<Hop> IslHops(Transfer transfer) => transfer.Hops.Where(hop => hop.Kind == HopKind.Isl);

    private object Summary(Transfer transfer) => new
    {
        From = run.Theatre.IdOf(transfer.From),
        To = run.Theatre.IdOf(transfer.To),
        RawDataMb = transfer.Size.RawMb,
        TotalTransferMb = transfer.Size.TotalMb,
        Hops = transfer.Hops.Count,
    };

    private void Emit(string type, int id, Transfer transfer, object detail, int place)
    {
        var cargo = new
        {
            TransferId = Transfer.IdAt(id),
            FromStep = run.Graph.Steps[transfer.Step].Id,
            Checkpoint = transfer.Checkpoint is null ? (bool?)null : true,
        };
        run.Emit(type, Payloads.Merge(cargo, detail), transfer.Step, place);
    }
}
