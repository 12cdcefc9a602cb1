using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Verification;

/// <summary>Nothing is used or sent before it is there, and every result reaches the ground.</summary>
internal static class DataRules
{
    public static IEnumerable<string> Faults(Audit audit, Holdings holdings)
    {
        foreach (var transfer in audit.NewTransfers)
        {
            var cargo = Cargo.Of(transfer);
            if (holdings.SizeMb(cargo) is not { } sizeMb || holdings.ArrivalS(cargo, transfer.From) > transfer.StartS + Tolerance.InstantS)
            {
                yield return $"{audit.Name(transfer)} leaves before its cargo is there.";
            }
            else if (Math.Abs(transfer.Size.RawMb - sizeMb) > Tolerance.Of(sizeMb))
            {
                yield return $"{audit.Name(transfer)} moves {transfer.Size.RawMb} MB, and its cargo is {sizeMb} MB.";
            }
        }

        foreach (var placement in audit.NewPlacements)
        {
            foreach (var cargo in Cargo.NeededBy(placement, audit.Graph))
            {
                // A finished parent that nobody holds had no output.
                var isNeeded = cargo.ProgressS is not null || holdings.SizeMb(cargo) is not null;
                if (isNeeded && holdings.ArrivalS(cargo, placement.Place) > placement.StartS + Tolerance.InstantS)
                {
                    var what = cargo.ProgressS is null ? $"the output of {audit.Graph.Steps[cargo.Step].Id}" : "its checkpoint";
                    yield return $"{audit.Name(placement)} starts before it has {what}.";
                }
            }
        }

        foreach (var (index, step) in audit.Graph.Steps.Index().Where(s => audit.Graph.IsResult(s.Index)))
        {
            if (holdings.SizeMb(new Cargo(index)) > 0 && double.IsInfinity(holdings.ArrivalS(new Cargo(index), Place.Ground)))
            {
                yield return $"The output of {step.Id} never reaches the ground.";
            }
        }
    }
}
