namespace OrbitalGrains.Planning.Resources;

/// <summary>
/// How much of one resource is booked at each instant. Levels are fixed-point, so that undoing a booking leaves no residue.
/// </summary>
internal sealed class Profile(double capacity = 0)
{
    private const double UnitsPerOne = 1e9;

    private readonly long _capacity = Units(capacity);

    // _levels[i] holds from _timesS[i] up to the next entry. Neighbours never have the same level.
    private readonly List<double> _timesS = [double.NegativeInfinity];
    private readonly List<long> _levels = [0];

    /// <summary>The earliest instant that has changed since a reader last reset this.</summary>
    public double ChangedFromS { get; set; } = double.PositiveInfinity;

    /// <summary>No level has ever been higher, though the booking may have been undone since.</summary>
    public double HighWater { get; private set; }

    /// <summary>Level times seconds, over the bookings that end.</summary>
    public double Integral { get; private set; }

    // Rounded down, so that three thirds or six sixths of a processor fit.
    public static long Units(double amount) => (long)((amount * UnitsPerOne) + 1e-3);

    public void Add(double startS, double endS, long units)
    {
        var first = SplitAt(startS);
        var last = double.IsFinite(endS) ? SplitAt(endS) : _timesS.Count;
        for (var i = first; i < last; i++)
        {
            _levels[i] += units;
            HighWater = Math.Max(HighWater, _levels[i] / UnitsPerOne);
        }

        MergeAt(last);
        MergeAt(first);
        ChangedFromS = Math.Min(ChangedFromS, startS);
        Integral += double.IsFinite(endS) ? (endS - startS) * units / UnitsPerOne : 0;
    }

    /// <summary>
    /// The first start from which the amount fits for the whole duration, which may be infinite. Infinite if there is none.
    /// </summary>
    public double EarliestFitS(double fromS, double durationS, double amount)
    {
        var room = _capacity - Units(amount);
        if (room < 0)
        {
            return double.PositiveInfinity;
        }

        if (durationS == 0 || amount == 0)
        {
            return fromS;
        }

        var startS = fromS;
        for (var i = IndexAt(fromS); i < _timesS.Count && _timesS[i] < startS + durationS; i++)
        {
            if (_levels[i] > room)
            {
                startS = EndOf(i);
            }
        }

        return startS;
    }

    /// <summary>The first stretch, at or after an instant, in which the amount fits. It starts at infinity if there is none.</summary>
    public (double StartS, double EndS) NextGap(double fromS, double amount)
    {
        var room = _capacity - Units(amount);
        var i = IndexAt(fromS);
        while (i < _timesS.Count && _levels[i] > room)
        {
            i++;
        }

        var startS = Math.Max(fromS, EndOf(i - 1));
        while (i < _timesS.Count && _levels[i] <= room)
        {
            i++;
        }

        return (startS, EndOf(i - 1));
    }

    public int IndexAt(double timeS)
    {
        var index = _timesS.BinarySearch(timeS);
        return index >= 0 ? index : ~index - 1;
    }

    public double LevelOf(int index) => _levels[index] / UnitsPerOne;

    public double EndOf(int index) => index + 1 < _timesS.Count ? _timesS[index + 1] : double.PositiveInfinity;

    private int SplitAt(double timeS)
    {
        var index = IndexAt(timeS);
        if (_timesS[index] == timeS)
        {
            return index;
        }

        _timesS.Insert(index + 1, timeS);
        _levels.Insert(index + 1, _levels[index]);
        return index + 1;
    }

    private void MergeAt(int index)
    {
        if (index < _timesS.Count && _levels[index] == _levels[index - 1])
        {
            _timesS.RemoveAt(index);
            _levels.RemoveAt(index);
        }
    }
}
