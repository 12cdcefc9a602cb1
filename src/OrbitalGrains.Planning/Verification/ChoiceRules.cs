using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Verification;

/// <summary>
/// A window step takes the highest tier that fits, and a higher priority gets the earlier eclipse. To settle a close case would take
/// a second scheduler, so these rules speak only where the better choice was plainly open, in a first plan with nothing reserved.
/// </summary>
internal static class ChoiceRules
{
    private const double RoomToSpareS = 0.1;

    public static IEnumerable<string> Faults(Audit audit, Holdings holdings)
    {
        if (audit.Situation.IsUnderWay || audit.Situation.Reserved.Count > 0)
        {
            return [];
        }

        // As if all that ever comes to a satellite stayed there.
        var receivedMb = audit.NewTransfers.SelectMany(transfer => transfer.Hops).ToLookup(hop => hop.To, hop => hop.DataMb);
        return
            from steps in audit.NewPlacements.Where(p => p.Place != Place.Ground).GroupBy(p => p.Place)
            let usedMb = receivedMb[steps.Key].Sum() + steps.Sum(p => audit.WorkOf(p).OutputMb + audit.StepOf(p).Requires.StorageMb)
            let spareMb = audit.BusOf(steps.Key).StorageMb - usedMb
            where spareMb >= 0
            from fault in TierFaults(audit, [.. steps], spareMb).Concat(PriorityFaults(audit, holdings, steps))
            select fault;
    }

    private static IEnumerable<string> TierFaults(Audit audit, List<Placement> steps, double spareMb) =>
        from placement in steps
        from tier in audit.StepOf(placement).Window?.AllowedTiersBestFirst() ?? []
        where tier > placement.Tier && audit.StepOf(placement).WorkAt(tier).OutputMb <= spareMb && Fits(audit, placement, tier, steps)
        select $"{audit.Name(placement)} has the tier {Json.Word(placement.Tier!.Value)}, and {Json.Word(tier)} fits there.";

    private static bool Fits(Audit audit, Placement placement, Tier tier, List<Placement> steps)
    {
        var (step, satellite, bus) = (audit.StepOf(placement), placement.Place, audit.BusOf(placement.Place));
        var work = step.WorkAt(tier);
        var (startS, endS) = (placement.StartS, placement.StartS + (work.ComputeS / bus.ComputeSpeed) + RoomToSpareS);
        if (work.MemoryMb > bus.MemoryMb
            || audit.Sightings.WindowAround(satellite, startS, endS, inEclipse: tier == Tier.Maximum ? false : null) is not { } index
            || (step.Target is { } target && !audit.Sightings.IsInView(satellite, target, startS, endS))
            || steps.Exists(other => other.Step != placement.Step && other.StartS < endS && other.EndS > startS))
        {
            return false;
        }

        // If the bus could bear it through the whole window, neither battery nor heat stood in the way at any start.
        var window = audit.Sightings.WindowsOf(satellite)[index];
        return BusRules.HoldWith(
            audit, new(satellite, window.StartS, window.EndS, IsNew: true, StepW: step.Requires.PowerW, HeatW: step.Requires.ThermalW));
    }

    private static IEnumerable<string> PriorityFaults(Audit audit, Holdings holdings, IEnumerable<Placement> steps)
    {
        var nightly = (
            from placement in steps
            let terms = audit.StepOf(placement).Eclipse
            where terms is not null
            let eclipse = audit.Sightings.WindowAround(placement.Place, placement.StartS, placement.EndS, inEclipse: true)
            select (Placement: placement, terms.Priority, Eclipse: eclipse)).ToList();
        if (nightly.TrueForAll(step => step.Priority == nightly[0].Priority))
        {
            return [];
        }

        var urgency = Urgencies(audit.Graph);
        return
            from late in nightly
            let readyS = Cargo.NeededBy(late.Placement, audit.Graph)
                .Select(input => holdings.ArrivalS(input, late.Placement.Place)).DefaultIfEmpty().Max()
            from early in nightly.Where(early => early.Eclipse < late.Eclipse && urgency[early.Placement.Step] < late.Priority
                && readyS <= early.Placement.StartS && AsksNoMore(audit.StepOf(late.Placement), audit.StepOf(early.Placement))).Take(1)
            select $"{audit.Name(late.Placement)} is ready for the eclipse that {audit.StepOf(early.Placement).Id} "
                + "takes with a lower priority.";
    }

    /// <summary>By step, the highest priority of the eclipse steps that it is, or that need it.</summary>
    private static double[] Urgencies(JobGraph graph)
    {
        var urgency = new double[graph.Steps.Count];
        foreach (var step in Enumerable.Reverse(graph.TopologicalOrder))
        {
            urgency[step] = graph.Children[step].Select(child => urgency[child])
                .Append(graph.Steps[step].Eclipse?.Priority ?? double.NegativeInfinity).Max();
        }

        return urgency;
    }

    /// <summary>Whether one eclipse step could run wherever another does.</summary>
    private static bool AsksNoMore(Step step, Step other) =>
        step.DurationS <= other.DurationS
        && step.PowerW(1) * step.DurationS <= other.PowerW(1) * other.DurationS
        && step.Requires.ThermalW <= other.Requires.ThermalW
        && step.Requires.Compute <= other.Requires.Compute
        && step.Requires.MemoryMb <= other.Requires.MemoryMb
        && step.Eclipse!.Share >= other.Eclipse!.Share
        && step.Eclipse.MinBatterySoc <= other.Eclipse.MinBatterySoc
        && (step.Target is null || step.Target == other.Target);
}
