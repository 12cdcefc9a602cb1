using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Transfers;

/// <summary>Carries out transfers hop by hop, and records who holds what when one arrives.</summary>
internal sealed class TransferRunner(RunContext run, Members members)
{
    private readonly TransferEvents _tell = new(run);

    private Table<TransferRow> Rows => run.State.Transfers;

    public void Schedule(Transfer transfer) => Rows.Add(new(transfer, TransferState.Scheduled, 0, []));

    public async ValueTask StartHopAsync(int id)
    {
        var row = Rows[id];
        var (transfer, index) = (row.Transfer, row.HopsStarted);
        var hop = transfer.Hops[index];
        if (hop.Satellites.Any(run.IsDead) || (index == 0 && !IsAtItsSource(transfer)))
        {
            await StallAsync(id);
            return;
        }

        if (hop.To != Place.Ground && !(await members.ReadAsync(hop.To)).IsEligible)
        {
            await StallAsync(id);
            run.AskForReplan("satellite_not_eligible");
            return;
        }

        Rows[id] = row with { HopsStarted = index + 1, OpenHops = [.. row.OpenHops, index] };
        await DrawAsync(id, index, isOn: true);
        _tell.HopStarted(id, transfer, index);
    }

    public async ValueTask EndHopAsync(int id)
    {
        var row = Rows[id];
        var transfer = row.Transfer;
        var index = row.OpenHops.MinBy(open => transfer.Hops[open].EndS);
        if (transfer.Hops[index].Satellites.Any(run.IsDead))
        {
            await StallAsync(id);
            return;
        }

        row = row with { OpenHops = [.. row.OpenHops.Where(open => open != index)] };
        var hasArrived = !row.HopsLeft().Any();
        Rows[id] = hasArrived ? row with { State = TransferState.Completed } : row;
        await DrawAsync(id, index, isOn: false);
        _tell.HopEnded(id, transfer, index);
        if (hasArrived)
        {
            var step = run.State.Steps[transfer.Step];
            run.State.Steps[transfer.Step] = transfer.Checkpoint is { } checkpoint
                ? step.Holding(checkpoint with { Place = transfer.To })
                : step with { OutputHolders = [.. step.OutputHolders.Union([transfer.To])] };
            _tell.Arrived(id, transfer);
        }
    }

    /// <summary>Stops the transfer's radios, and leaves it for the next replan to drop.</summary>
    public async ValueTask StallAsync(int id)
    {
        foreach (var index in Rows[id].OpenHops)
        {
            await DrawAsync(id, index, isOn: false);
        }

        Rows[id] = Rows[id] with { State = TransferState.Stalled };
    }

    public async ValueTask DropAsync(int id, string reason)
    {
        await StallAsync(id);
        Rows[id] = Rows[id] with { State = TransferState.Dropped };
        if (Rows[id].HopsStarted > 0)
        {
            _tell.Aborted(id, Rows[id].Transfer, reason);
        }
    }

    private bool IsAtItsSource(Transfer transfer) => transfer.Checkpoint is { } checkpoint
        ? run.State.Steps[transfer.Step].Checkpoints.Contains(checkpoint)
        : run.State.Steps[transfer.Step].OutputHolders.Contains(transfer.From);

    private async ValueTask DrawAsync(int id, int index, bool isOn)
    {
        var hop = Rows[id].Transfer.Hops[index];
        foreach (var satellite in hop.Satellites)
        {
            var load = hop.Kind.LoadOn(run.Theatre.Satellites[satellite].Bus);
            await members.DrawAsync(satellite, $"hop {id}.{index}", isOn ? load : null);
        }
    }
}
