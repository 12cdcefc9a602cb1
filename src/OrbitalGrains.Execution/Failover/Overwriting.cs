using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Failover;

/// <summary>
/// A plan frees an output's storage after its last use, but the bytes stay until the room is wanted. So a failover can count on an old
/// copy only where everything that was ever stored on that satellite fits side by side.
/// </summary>
internal static class Overwriting
{
    public static void ForgetWhatMayBeGone(RunContext run)
    {
        var (steps, transfers) = (run.State.Steps.All(), run.State.Transfers.All());
        var made =
            from step in steps
            from attempt in step.Row.Report.Attempts
            where attempt.StartedS is not null
            let terms = run.Graph.Steps[step.Id]
            select (Place: attempt.Place!.Value, Mb: terms.Requires.StorageMb + terms.WorkAt(step.Row.Placement?.Tier).OutputMb);
        var received = transfers.SelectMany(transfer => transfer.Row.Transfer.Hops.Take(transfer.Row.HopsStarted))
            .Select(hop => (Place: hop.To, Mb: hop.DataMb));
        var full = made.Concat(received).Where(stored => stored.Place != Place.Ground).GroupBy(stored => stored.Place, stored => stored.Mb)
            .Where(stored => stored.Sum() > run.Theatre.Satellites[stored.Key].Bus.StorageMb).Select(stored => stored.Key).ToHashSet();
        if (full.Count == 0)
        {
            return;
        }

        var toBeSent = transfers.Where(transfer => transfer.Row.IsUnfinished)
            .Select(transfer => (transfer.Row.Transfer.Step, transfer.Row.Transfer.From)).ToHashSet();
        foreach (var (step, row) in steps)
        {
            var consumers = run.Graph.Children[step].Select(child => run.State.Steps[child]).Where(child => child.IsUnfinished).ToList();
            var holders = row.OutputHolders.Where(place => !full.Contains(place) || toBeSent.Contains((step, place))
                || consumers.Exists(child => (child.Report.Current.Place ?? place) == place));
            var checkpoints = row.Checkpoints.Where(held => !full.Contains(held.Place) || toBeSent.Contains((step, held.Place))
                || (row.IsUnfinished && (row.Report.Current.Place ?? held.Place) == held.Place));
            if (holders.Count() + checkpoints.Count() < row.OutputHolders.Count + row.Checkpoints.Count)
            {
                run.State.Steps[step] = row with { OutputHolders = [.. holders], Checkpoints = [.. checkpoints] };
            }
        }
    }
}
