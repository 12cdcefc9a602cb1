using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Routing;

/// <summary>A whole copy of a cargo. It holds its storage with no end, until it is known that nothing more needs it.</summary>
internal sealed class Copy(int place, double availableS, long storedUnits)
{
    public int Place { get; } = place;

    public double AvailableS { get; } = availableS;

    public long StoredUnits { get; } = storedUnits;

    public double LastUseS { get; private set; } = availableS;

    public void UseUntil(double timeS, Journal journal)
    {
        var beforeS = LastUseS;
        LastUseS = Math.Max(beforeS, timeS);
        journal.OnRollback(() => LastUseS = beforeS);
    }
}

/// <summary>A step's output, or its checkpoint, and the places that hold it or will.</summary>
internal sealed class Cargo(int step, double sizeMb, Checkpoint? checkpoint = null)
{
    public int Step { get; } = step;

    public double SizeMb { get; } = sizeMb;

    public Checkpoint? Checkpoint { get; } = checkpoint;

    public List<Copy> Copies { get; } = [];

    public Copy? At(int place)
    {
        foreach (var copy in Copies)
        {
            if (copy.Place == place)
            {
                return copy;
            }
        }

        return null;
    }

    /// <summary>Adds a copy that takes its storage from <paramref name="storedFromS"/> on.</summary>
    public void Hold(Ledger ledger, int place, double storedFromS, double availableS)
    {
        var copy = new Copy(place, availableS, Profile.Units(SizeMb));
        ledger.Store(place, storedFromS, copy.StoredUnits);
        ledger.Journal.Append(Copies, copy);
    }

    /// <summary>Frees the storage of copies after their last use, for good.</summary>
    public void Release(Ledger ledger, Predicate<Copy>? keep = null)
    {
        foreach (var copy in Copies.FindAll(copy => keep?.Invoke(copy) != true))
        {
            ledger.Store(copy.Place, copy.LastUseS, -copy.StoredUnits);
            Copies.Remove(copy);
        }
    }
}
