using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.StepRules;

/// <summary>A step that is to be placed, from its beginning or from a checkpoint.</summary>
/// <param name="OutputIsNeeded">Whether anything needs the output once the step has ended.</param>
internal sealed record StepTask(int Index, Step Step, bool OutputIsNeeded, Checkpoint? Checkpoint = null)
{
    private static readonly Tier?[] NoTier = [null];

    /// <summary>The tiers that it may take, best first; one null for a step that has none. A checkpoint fixes the tier.</summary>
    public Tier?[] Tiers { get; } =
        Step.Window is null ? NoTier : Checkpoint is not null ? [Checkpoint.Tier] : [.. Step.Window.AllowedTiersBestFirst().Cast<Tier?>()];

    /// <summary>Whether the output takes storage while the step is not running: after it, or between its segments.</summary>
    public bool HoldsOutput => OutputIsNeeded || Step.Pass is not null;

    public StepTask From(Checkpoint checkpoint) => new(Index, Step, OutputIsNeeded, checkpoint);

    /// <summary>The seconds of work that are left, at a compute speed of 1.</summary>
    public double WorkS(Tier? tier) => Math.Max(0, Step.WorkAt(tier).ComputeS - (Checkpoint?.ProgressS ?? 0));

    public Need NeedOn(Bus bus, Tier? tier)
    {
        var (work, requires) = (Step.WorkAt(tier), Step.Requires);
        var (scratchMb, outputMb) = HoldsOutput ? (requires.StorageMb, work.OutputMb) : (requires.StorageMb + work.OutputMb, 0);
        return new(WorkS(tier) / bus.ComputeSpeed, requires.Compute, work.MemoryMb, scratchMb, outputMb, Step.LoadAt(bus.ComputeSpeed));
    }

    /// <summary>Why a bus can never carry the step; null if it can at some tier.</summary>
    public string? Misfit(Bus bus)
    {
        string? misfit = null;
        foreach (var tier in Tiers)
        {
            var need = NeedOn(bus, tier);
            var storageMb = need.ScratchMb + need.OutputMb;
            misfit = need.Compute > 1 ? $"it needs {need.Compute:0.###} of the processor's compute, and a satellite has 1"
                : need.MemoryMb > bus.MemoryMb ? Shortfall("memory", need.MemoryMb, bus.MemoryMb)
                : storageMb > bus.StorageMb ? Shortfall("storage, its output included", storageMb, bus.StorageMb)
                : null;
            if (misfit is null)
            {
                break;
            }
        }

        return misfit;

        static string Shortfall(string what, double neededMb, double offeredMb) =>
            $"it needs {neededMb:0.###} MB of {what}, {neededMb - offeredMb:0.###} MB more than the {offeredMb:0.###} MB of the bus";
    }

    /// <summary>The parts of a stretch in which the step's target, if it has one, is in view.</summary>
    public IEnumerable<Interval> InViewOfTarget(Trajectory trajectory, Interval within) => Step.Target is null
        ? [within]
        : trajectory.PassesOver(Step.Target)
            .Select(pass => new Interval(Math.Max(pass.StartS, within.StartS), Math.Min(pass.EndS, within.EndS)))
            .Where(part => part.EndS >= part.StartS);
}
