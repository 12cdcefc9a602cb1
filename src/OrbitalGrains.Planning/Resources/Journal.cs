namespace OrbitalGrains.Planning.Resources;

/// <summary>Every booking goes through here, so that the scheduler can try a placement for real and take it back.</summary>
internal sealed class Journal
{
    private readonly List<Entry> _entries = [];

    public int Mark => _entries.Count;

    public void Book(Profile profile, double startS, double endS, double amount) => BookUnits(profile, startS, endS, Profile.Units(amount));

    public void BookUnits(Profile profile, double startS, double endS, long units)
    {
        if (units != 0 && endS > startS)
        {
            profile.Add(startS, endS, units);
            _entries.Add(new(profile, startS, endS, units, null));
        }
    }

    public void Append<T>(List<T> list, T item)
    {
        list.Add(item);
        OnRollback(() => list.RemoveAt(list.Count - 1));
    }

    public void OnRollback(Action undo) => _entries.Add(new(null, 0, 0, 0, undo));

    public void RollBackTo(int mark)
    {
        for (var i = _entries.Count - 1; i >= mark; i--)
        {
            var entry = _entries[i];
            entry.Profile?.Add(entry.StartS, entry.EndS, -entry.Units);
            entry.Undo?.Invoke();
        }

        _entries.RemoveRange(mark, _entries.Count - mark);
    }

    /// <summary>Makes all bookings so far final.</summary>
    public void Commit() => _entries.Clear();

    private readonly record struct Entry(Profile? Profile, double StartS, double EndS, long Units, Action? Undo);
}
