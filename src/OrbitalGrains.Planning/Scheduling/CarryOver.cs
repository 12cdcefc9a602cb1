using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Routing;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Scheduling;

/// <summary>Books into a fresh draft what its situation already holds: data, running steps and transfers in flight.</summary>
internal static class CarryOver
{
    public static void Into(Draft draft)
    {
        var (situation, ledger) = (draft.Problem.Situation, draft.Ledger);
        foreach (var held in situation.Outputs)
        {
            OutputOf(draft, held.Step, held.SizeMb).Hold(ledger, held.Place, situation.NowS, situation.NowS);
        }

        foreach (var held in situation.Checkpoints)
        {
            CargoOf(draft, held).Hold(ledger, held.Place, situation.NowS, situation.NowS);
        }

        foreach (var placement in situation.Running)
        {
            BookRunning(draft, placement);
        }

        foreach (var transfer in situation.InFlight)
        {
            BookInFlight(draft, transfer);
        }

        ledger.Journal.Commit();
    }

    private static void BookRunning(Draft draft, Placement placement)
    {
        var (problem, ledger) = (draft.Problem, draft.Ledger);
        var task = problem.Tasks[placement.Step];
        var guard = task.Step.Eclipse is { } terms
            ? new EclipseGuard(
                problem.Sky.TrajectoryOf(placement.Place).Eclipses.FirstOrDefault(eclipse => eclipse.EndS > placement.StartS).EndS, terms)
            : null;
        draft.Book(task, placement, guard, isNew: false);
        Store(draft, placement.Place, placement.ResumedFrom?.SizeMb ?? 0, placement.EndS);
        foreach (var parent in problem.Graph.Parents[placement.Step])
        {
            draft.Outputs[parent]?.At(placement.Place)?.UseUntil(placement.EndS, ledger.Journal);
        }
    }

    private static void BookInFlight(Draft draft, Transfer transfer)
    {
        var (nowS, ledger) = (draft.Problem.Situation.NowS, draft.Ledger);
        var cargo = transfer.Checkpoint is { } checkpoint
            ? CargoOf(draft, checkpoint)
            : OutputOf(draft, transfer.Step, transfer.Size.RawMb);
        var hopsLeft = transfer.Hops.Where(hop => hop.EndS > nowS).ToList();
        foreach (var hop in hopsLeft)
        {
            ledger.Book(hop with { StartS = Math.Max(nowS, hop.StartS) }, isHandOver: false, isNew: false);
        }

        foreach (var sent in hopsLeft.GroupBy(hop => hop.From))
        {
            var untilS = sent.Max(hop => hop.EndS);
            if (sent.Key == transfer.From && cargo.At(sent.Key) is { } source)
            {
                source.UseUntil(untilS, ledger.Journal);
            }
            else
            {
                Store(draft, sent.Key, sent.Sum(hop => hop.DataMb), untilS);
            }
        }

        if (cargo.At(transfer.To) is null)
        {
            cargo.Hold(ledger, transfer.To, nowS, Math.Max(nowS, transfer.EndS));
        }

        draft.Router.Transfers.Add(transfer);
    }

    private static void Store(Draft draft, int place, double sizeMb, double untilS)
    {
        if (place != Place.Ground)
        {
            draft.Ledger.Journal.Book(draft.Ledger[place].StorageMb, draft.Problem.Situation.NowS, untilS, sizeMb);
        }
    }

    private static Cargo OutputOf(Draft draft, int step, double sizeMb) => draft.Outputs[step] ??= new(step, sizeMb);

    private static Cargo CargoOf(Draft draft, Checkpoint checkpoint)
    {
        if (draft.Checkpoints.Find(cargo => cargo.Checkpoint! with { Place = checkpoint.Place } == checkpoint) is not { } known)
        {
            draft.Checkpoints.Add(known = new(checkpoint.Step, checkpoint.SizeMb, checkpoint));
        }

        return known;
    }
}
