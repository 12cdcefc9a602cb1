using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Verification;

/// <summary>No capacity is exceeded at an instant at which something new uses it.</summary>
internal sealed class CapacityRules
{
    /// <summary>Half a byte: more than the rounding that is left when uses have come and gone, and less than any use.</summary>
    private const double LeastUse = 5e-7;

    private readonly Dictionary<(Resource Resource, int Owner), List<(double TimeS, double Amount, bool IsNew)>> _changes = [];

    private enum Resource
    {
        Compute,
        MemoryMb,
        StorageMb,
        IslTerminals,
        Radio,
        Antennas,
    }

    public static IEnumerable<string> Faults(Audit audit, Holdings holdings)
    {
        var rules = new CapacityRules();
        foreach (var copy in audit.Situation.Outputs)
        {
            var untilS = holdings.LastUseS(new Cargo(copy.Step), copy.Place);
            rules.Use(Resource.StorageMb, copy.Place, audit.Situation.NowS, untilS, copy.SizeMb, isNew: false);
        }

        foreach (var (placement, isNew) in audit.Placements)
        {
            rules.Book(audit, holdings, placement, isNew);
        }

        foreach (var (transfer, isNew) in audit.Transfers)
        {
            rules.Book(holdings, transfer, isNew);
        }

        return rules._changes.Select(c => Excess(audit, c.Key.Resource, c.Key.Owner, c.Value)).OfType<string>();
    }

    private static string? Excess(Audit audit, Resource resource, int owner, List<(double TimeS, double Amount, bool IsNew)> changes)
    {
        var limit = resource switch
        {
            Resource.MemoryMb => audit.BusOf(owner).MemoryMb,
            Resource.StorageMb => audit.BusOf(owner).StorageMb,
            Resource.IslTerminals => audit.BusOf(owner).IslTerminals,
            Resource.Antennas => audit.Mission.Theatre.Stations[owner].Antennas,
            _ => 1,
        };
        double level = 0, newLevel = 0;
        changes.Sort();
        foreach (var (timeS, amount, isNew) in changes)
        {
            level += amount;
            newLevel += isNew ? amount : 0;
            if (amount > 0 && newLevel > LeastUse && level > limit + Tolerance.Of(limit))
            {
                var id = resource == Resource.Antennas ? audit.Mission.Theatre.Stations[owner].Id : audit.IdOf(owner);
                return $"On {id}, {Json.Word(resource)} reaches {level:0.######} of {limit} at {timeS:0.#####} s.";
            }
        }

        return null;
    }

    private void Book(Audit audit, Holdings holdings, Placement placement, bool isNew)
    {
        var (needs, work, place) = (audit.StepOf(placement).Requires, audit.WorkOf(placement), placement.Place);
        Use(Resource.StorageMb, place, placement.StartS, holdings.LastUseS(new Cargo(placement.Step), place), work.OutputMb, isNew);
        foreach (var segment in placement.Segments)
        {
            Use(Resource.Compute, place, segment.StartS, segment.EndS, needs.Compute, isNew);
            Use(Resource.MemoryMb, place, segment.StartS, segment.EndS, work.MemoryMb, isNew);
            Use(Resource.StorageMb, place, segment.StartS, segment.EndS, needs.StorageMb, isNew);
        }
    }

    private void Book(Holdings holdings, Transfer transfer, bool isNew)
    {
        var keptMb = 0.0;
        foreach (var hop in transfer.Hops)
        {
            var terminal = hop.Kind == HopKind.Isl ? Resource.IslTerminals : Resource.Radio;
            Use(terminal, hop.From, hop.StartS, hop.EndS, 1, isNew);
            Use(terminal, hop.To, hop.StartS, hop.EndS, 1, isNew);
            if (hop.Station is { } station)
            {
                Use(Resource.Antennas, station, hop.StartS, hop.EndS, 1, isNew);
            }

            // A piece is stored from the start of its hop in to the end of its hop out. The source holds the whole all along.
            if (hop.To != transfer.From)
            {
                Change(Resource.StorageMb, hop.To, hop.StartS, hop.DataMb, isNew);
            }

            if (hop.From != transfer.From)
            {
                Change(Resource.StorageMb, hop.From, hop.EndS, -hop.DataMb, isNew);
            }

            keptMb += hop.To == transfer.To ? hop.DataMb : hop.From == transfer.To ? -hop.DataMb : 0;
        }

        Change(Resource.StorageMb, transfer.To, holdings.LastUseS(Cargo.Of(transfer), transfer.To), -keptMb, isNew);
    }

    private void Use(Resource resource, int owner, double startS, double endS, double amount, bool isNew)
    {
        Change(resource, owner, startS, amount, isNew);
        Change(resource, owner, endS, -amount, isNew);
    }

    private void Change(Resource resource, int owner, double timeS, double amount, bool isNew)
    {
        if (owner == Place.Ground || amount == 0)
        {
            return;
        }

        if (!_changes.TryGetValue((resource, owner), out var changes))
        {
            _changes[(resource, owner)] = changes = [];
        }

        // A use counts from an instant after its start, so that one may begin as another ends.
        changes.Add((amount > 0 ? timeS + Tolerance.InstantS : timeS, amount, isNew));
    }
}
