namespace OrbitalGrains.Execution.Runs;

/// <summary>Immutable rows by id, in order of id. It remembers which have changed, so that saving costs no more than the change.</summary>
/// <param name="onChange">Told the id, the row before (if there was one) and the row after.</param>
internal sealed class Table<TRow>(Action<int, TRow?, TRow> onChange)
    where TRow : class
{
    private readonly SortedDictionary<int, TRow> _rows = [];
    private Dictionary<int, TRow> _changed = [];

    public int Count => _rows.Count;

    public TRow this[int id]
    {
        get => _rows[id];
        set
        {
            var before = Find(id);
            _rows[id] = _changed[id] = value;
            onChange(id, before, value);
        }
    }

    public TRow? Find(int id) => _rows.GetValueOrDefault(id);

    /// <summary>For tables whose ids count from 0.</summary>
    public void Add(TRow row) => this[Count] = row;

    /// <summary>A copy, so that rows may be changed on the way through it.</summary>
    public List<(int Id, TRow Row)> Where(Func<TRow, bool> holds) =>
        [.. _rows.Where(row => holds(row.Value)).Select(row => (row.Key, row.Value))];

    public bool Any(Func<TRow, bool> holds) => _rows.Values.Any(holds);

    public List<(int Id, TRow Row)> All() => Where(_ => true);

    public void Load(IReadOnlyDictionary<int, TRow> rows)
    {
        foreach (var (id, row) in rows)
        {
            this[id] = row;
        }

        _changed.Clear();
    }

    public Dictionary<int, TRow> TakeChanges()
    {
        (var changed, _changed) = (_changed, []);
        return changed;
    }
}
