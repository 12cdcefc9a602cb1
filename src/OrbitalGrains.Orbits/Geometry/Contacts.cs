using System.Collections;

namespace OrbitalGrains.Orbits.Geometry;

/// <summary>When a link exists, scanned on demand in fixed chunks, so that no edge depends on who asked first.</summary>
internal sealed class Contacts(Trajectory a, Trajectory b)
{
    private const double ChunkS = 600;

    private readonly BitArray _scanned = new((int)(a.Horizon.DurationS / ChunkS) + 1);

    // In time order, and joined across the borders of chunks.
    private readonly List<Interval> _found = [];

    public Interval? Next(double fromS, double untilS)
    {
        (fromS, untilS) = (Math.Max(fromS, 0), Math.Min(untilS, a.Horizon.DurationS));
        if (!(fromS < untilS))
        {
            return null;
        }

        for (var chunk = (int)(fromS / ChunkS); ; chunk++)
        {
            var knownUntilS = Math.Min((chunk + 1) * ChunkS, untilS);
            if (!_scanned[chunk])
            {
                Scan(chunk);
            }

            var index = FirstEndingAfter(fromS);
            if (index < _found.Count && _found[index] is var contact && contact.StartS < knownUntilS)
            {
                if (contact.EndS < knownUntilS || contact.EndS >= untilS)
                {
                    return new Interval(Math.Max(contact.StartS, fromS), Math.Min(contact.EndS, untilS));
                }
            }
            else if (knownUntilS >= untilS)
            {
                return null;
            }
        }
    }

    private void Scan(int chunk)
    {
        var range = new Interval(chunk * ChunkS, Math.Min((chunk + 1) * ChunkS, a.Horizon.DurationS));
        var clear = new ClearOfAtmosphere(a, b);
        foreach (var near in IntervalSearch<WithinRange>.Find(new WithinRange(a, b), range))
        {
            foreach (var contact in clear.AlwaysHolds ? [near] : IntervalSearch<ClearOfAtmosphere>.Find(clear, near))
            {
                Add(contact);
            }
        }

        _scanned[chunk] = true;
    }

    private void Add(Interval contact)
    {
        var index = FirstEndingAfter(contact.StartS);
        if (index < _found.Count && _found[index].StartS == contact.EndS)
        {
            contact = contact with { EndS = _found[index].EndS };
            _found.RemoveAt(index);
        }

        if (index > 0 && _found[index - 1].EndS == contact.StartS)
        {
            _found[index - 1] = _found[index - 1] with { EndS = contact.EndS };
        }
        else
        {
            _found.Insert(index, contact);
        }
    }

    private int FirstEndingAfter(double offsetS)
    {
        var (low, high) = (0, _found.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = _found[middle].EndS > offsetS ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
