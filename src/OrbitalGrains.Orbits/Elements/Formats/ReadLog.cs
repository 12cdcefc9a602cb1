namespace OrbitalGrains.Orbits.Elements.Formats;

/// <summary>Gathers what one file gives, and keeps the complaints about it to a bounded number.</summary>
internal sealed class ReadLog
{
    private const int MostSkipped = 10_000;
    private const int MostWarningsOfAKind = 5;

    private readonly List<ElementSet> _elements = [];
    private readonly List<SkippedRecord> _skipped = [];
    private readonly List<ElementWarning> _warnings = [];
    private readonly OrderedDictionary<string, int> _warningCounts = [];

    /// <summary>So many records were bad that the rest is not worth reading.</summary>
    public bool HasGivenUp => _skipped.Count > MostSkipped;

    /// <summary>Reads one record. Its warnings count only if it loads.</summary>
    public void Add(int line, Func<List<ElementWarning>, ElementSet> read)
    {
        var warnings = new List<ElementWarning>();
        try
        {
            _elements.Add(read(warnings));
            warnings.ForEach(warning => Warn(line, warning.Code, warning.Message));
        }
        catch (ElementFormatException fault)
        {
            Skip(line, fault.Message);
        }
    }

    public void Skip(int line, string reason)
    {
        _skipped.Add(new SkippedRecord(line, reason));
        if (_skipped.Count == MostSkipped)
        {
            _skipped.Add(new SkippedRecord(line, $"{MostSkipped} records were bad, so the rest of the file was not read."));
        }
    }

    public void Warn(int line, string code, string message) => Warn(new ElementWarning(code, $"Line {line}: {message}"));

    public void Warn(ElementWarning warning)
    {
        if ((_warningCounts[warning.Code] = _warningCounts.GetValueOrDefault(warning.Code) + 1) <= MostWarningsOfAKind)
        {
            _warnings.Add(warning);
        }
    }

    public ElementFileContent ToContent(string reasonIfNoRecord)
    {
        var leftOut = _warningCounts
            .Where(kind => kind.Value > MostWarningsOfAKind)
            .Select(kind => new ElementWarning(kind.Key, $"The file gave {kind.Value - MostWarningsOfAKind} more of this warning."));
        var skipped = _elements.Count + _skipped.Count > 0 ? _skipped : [new SkippedRecord(1, reasonIfNoRecord)];
        return new ElementFileContent(_elements, skipped, [.. _warnings, .. leftOut]);
    }
}
