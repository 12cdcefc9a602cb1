namespace OrbitalGrains.Planning.Requests.Fields;

/// <summary>Collects the faults and warnings of one request, so that its sender hears of them all at once.</summary>
internal sealed class Findings
{
    private const int MaxFaults = 50;
    private const int MaxWarnings = 100;

    private readonly List<RequestFault> _faults = [];
    private readonly OrderedDictionary<(string Code, string Kind), (string Message, int Count)> _warnings = [];
    private int _untoldWarnings;

    /// <summary>What the request is judged by.</summary>
    public RequestLimits Limits { get; set; } = RequestLimits.Default;

    /// <summary>Hears of each object that is read, with the names that its reader knows. The request's schema is held to these.</summary>
    public Action<Field, IReadOnlySet<string>>? OnObjectRead { get; set; }

    public int FaultCount { get; private set; }

    public IReadOnlyList<Warning> Warnings =>
    [
        .. _warnings.Select(w => new Warning(w.Key.Code, w.Value.Message + Likewise(w.Value.Count - 1))),
        .. _untoldWarnings > 0 ? [new Warning("more_warnings", $"{_untoldWarnings} more warnings are not listed.")] : (Warning[])[],
    ];

    public void Fault(string field, string message)
    {
        if (++FaultCount <= MaxFaults)
        {
            _faults.Add(new(field, message));
        }
    }

    /// <summary>Warnings of the same code and kind are told once, with their number; only the first is put into words.</summary>
    public void Warn(string code, string kind, Func<string> message)
    {
        if (_warnings.TryGetValue((code, kind), out var known))
        {
            _warnings[(code, kind)] = (known.Message, known.Count + 1);
        }
        else if (_warnings.Count < MaxWarnings || kind.Length == 0)
        {
            _warnings[(code, kind)] = (message(), 1);
        }
        else
        {
            _untoldWarnings++;
        }
    }

    public void Warn(string code, string message) => Warn(code, "", () => message);

    /// <summary>A copy to go on with, so that a request can be resolved more than once.</summary>
    public Findings Copy()
    {
        var copy = new Findings { Limits = Limits, FaultCount = FaultCount, _untoldWarnings = _untoldWarnings };
        copy._faults.AddRange(_faults);
        foreach (var (key, warning) in _warnings)
        {
            copy._warnings[key] = warning;
        }

        return copy;
    }

    public void ThrowIfFaulty()
    {
        if (FaultCount == 0)
        {
            return;
        }

        var lines = _faults.Select(f => f.Message).ToList();
        if (FaultCount > MaxFaults)
        {
            lines.Add($"{FaultCount - MaxFaults} more faults are not listed.");
        }

        // A misspelt name is often why a field is missing.
        lines.AddRange(Warnings.Where(w => w.Code == FieldSet.UnknownFieldCode).Take(5).Select(w => $"Note: {w.Message}"));
        var heading = FaultCount > 1 ? $"The request has {FaultCount} faults.\n" : "";
        throw new RequestException(RequestException.ValidationError, heading + string.Join('\n', lines)) { Faults = [.. _faults] };
    }

    private static string Likewise(int others) => others == 0 ? "" : $" The same holds for {others} more.";
}
