using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Verification;

/// <summary>A step's output, or with <c>ProgressS</c> one of its checkpoints.</summary>
internal readonly record struct Cargo(int Step, double? ProgressS = null)
{
    public static Cargo Of(Transfer transfer) => new(transfer.Step, transfer.Checkpoint?.ProgressS);

    public static Cargo Of(Checkpoint checkpoint) => new(checkpoint.Step, checkpoint.ProgressS);

    public static IEnumerable<Cargo> NeededBy(Placement placement, JobGraph graph)
    {
        var inputs = graph.Parents[placement.Step].Select(parent => new Cargo(parent));
        return placement.ResumedFrom is { } checkpoint ? inputs.Append(Of(checkpoint)) : inputs;
    }
}

/// <summary>How large each cargo is, and from when to when each place holds the whole of it.</summary>
internal sealed class Holdings
{
    private readonly Dictionary<Cargo, (double SizeMb, double SinceS)> _cargoes = [];
    private readonly Dictionary<(Cargo, int Place), double> _arrivalS = [];
    private readonly Dictionary<(Cargo, int Place), double> _lastUseS = [];

    public Holdings(Audit audit)
    {
        var nowS = audit.Situation.NowS;
        foreach (var copy in audit.Situation.Outputs)
        {
            Introduce(new Cargo(copy.Step), copy.SizeMb, copy.Place, nowS);
        }

        foreach (var checkpoint in audit.Situation.Checkpoints)
        {
            Introduce(Cargo.Of(checkpoint), checkpoint.SizeMb, checkpoint.Place, nowS);
        }

        foreach (var placement in audit.Schedule.Placements)
        {
            Introduce(new Cargo(placement.Step), audit.WorkOf(placement).OutputMb, placement.Place, Math.Max(nowS, placement.EndS));
            foreach (var cargo in Cargo.NeededBy(placement, audit.Graph))
            {
                Use(cargo, placement.Place, placement.EndS);
            }
        }

        foreach (var (transfer, isNew) in audit.Transfers)
        {
            if (isNew)
            {
                Arrive(Cargo.Of(transfer), transfer.To, transfer.EndS);
            }
            else
            {
                Introduce(Cargo.Of(transfer), transfer.Size.RawMb, transfer.To, Math.Max(nowS, transfer.EndS));
            }

            foreach (var hop in transfer.Hops.Where(hop => hop.From == transfer.From))
            {
                Use(Cargo.Of(transfer), hop.From, hop.EndS);
            }
        }
    }

    /// <summary>Null for what nobody holds or makes.</summary>
    public double? SizeMb(Cargo cargo) => _cargoes.TryGetValue(cargo, out var known) ? known.SizeMb : null;

    /// <summary>When the place first has it; infinite if never. What has no size is everywhere as soon as it exists.</summary>
    public double ArrivalS(Cargo cargo, int place) =>
        _cargoes.TryGetValue(cargo, out var known) && known.SizeMb == 0
            ? known.SinceS
            : _arrivalS.GetValueOrDefault((cargo, place), double.PositiveInfinity);

    /// <summary>The end of the last step or hop at the place that makes, brings or needs it.</summary>
    public double LastUseS(Cargo cargo, int place) => _lastUseS.GetValueOrDefault((cargo, place));

    private void Introduce(Cargo cargo, double sizeMb, int place, double timeS)
    {
        _cargoes.TryAdd(cargo, (sizeMb, timeS));
        Arrive(cargo, place, timeS);
    }

    private void Arrive(Cargo cargo, int place, double timeS)
    {
        _arrivalS[(cargo, place)] = Math.Min(timeS, _arrivalS.GetValueOrDefault((cargo, place), timeS));
        Use(cargo, place, timeS);
    }

    private void Use(Cargo cargo, int place, double untilS) => _lastUseS[(cargo, place)] = Math.Max(untilS, LastUseS(cargo, place));
}
