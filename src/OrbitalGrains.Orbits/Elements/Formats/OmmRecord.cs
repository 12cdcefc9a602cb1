using System.Collections.Frozen;
using OrbitalGrains.Orbits.Text;

namespace OrbitalGrains.Orbits.Elements.Formats;

/// <summary>One OMM's keywords and their values as text, whichever syntax they came in.</summary>
internal sealed class OmmRecord(int line)
{
    private static readonly FrozenDictionary<string, string> Keywords = new[]
    {
        "OBJECT_NAME", "OBJECT_ID", "CENTER_NAME", "REF_FRAME", "TIME_SYSTEM", "MEAN_ELEMENT_THEORY", "EPOCH", "MEAN_MOTION",
        "ECCENTRICITY", "INCLINATION", "RA_OF_ASC_NODE", "ARG_OF_PERICENTER", "MEAN_ANOMALY", "EPHEMERIS_TYPE", "CLASSIFICATION_TYPE",
        "NORAD_CAT_ID", "ELEMENT_SET_NO", "REV_AT_EPOCH", "BSTAR", "MEAN_MOTION_DOT", "MEAN_MOTION_DDOT",
    }.ToFrozenDictionary(Letters, StringComparer.OrdinalIgnoreCase);

    private readonly Dictionary<string, string> _values = [];

    public int Line { get; } = line;

    /// <summary>A row of a table, which a spreadsheet may have rounded.</summary>
    public bool IsTableRow { get; init; }

    /// <summary>Set when the record cannot be trusted, whatever its values are.</summary>
    public string? Fault { get; set; }

    public bool IsEmpty => _values.Count == 0;

    /// <summary>Null for a keyword that is missing or blank.</summary>
    public string? this[string keyword] => _values.GetValueOrDefault(keyword) is { Length: > 0 } value ? value : null;

    /// <summary>The keyword that a name spells, in any letter case and with any spacing; null for one that SGP4 has no use for.</summary>
    public static string? KeywordOf(string name) => Keywords.GetValueOrDefault(Letters(name));

    public bool Has(string keyword) => _values.ContainsKey(keyword);

    public void Set(string keyword, string value)
    {
        value = PastedText.Clean(value);
        if (!_values.TryAdd(keyword, value) && _values[keyword] != value)
        {
            Fault ??= $"{keyword} is given twice, as {Quote.Of(_values[keyword])} and as {Quote.Of(value)}.";
        }
    }

    private static string Letters(string name) => new([.. name.Where(char.IsLetterOrDigit)]);
}
