using System.Globalization;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <summary>Finds the satellites that a user's word may mean: the one with that id, or else all with that name.</summary>
internal sealed class Roster
{
    private readonly ILookup<string, int> _byId;
    private readonly ILookup<string, int> _byName;

    public Roster(IEnumerable<(string Id, string Name)> fleet)
    {
        Members = [.. fleet];
        _byId = Members.Index().ToLookup(m => m.Item.Id, m => m.Index, StringComparer.OrdinalIgnoreCase);
        _byName = Members.Index().ToLookup(m => m.Item.Name, m => m.Index, StringComparer.OrdinalIgnoreCase);
    }

    public IReadOnlyList<(string Id, string Name)> Members { get; }

    /// <summary>A catalogue number has no leading zeros: "00900" is 900.</summary>
    public static string PlainId(string id) => id.All(char.IsAsciiDigit) ? id.TrimStart('0').PadLeft(1, '0') : id;

    /// <summary>The word as it is, if it is an id or a name as it is; else a catalogue number in its plain digits.</summary>
    public string Spelling(string word) => _byId.Contains(word) || _byName.Contains(word)
        ? word
        : CatalogNumbers.Read(word)?.ToString(CultureInfo.InvariantCulture) ?? PlainId(word);

    /// <summary>The first satellite that the word may mean.</summary>
    public int? IndexOf(string word) => Find(word).Cast<int?>().FirstOrDefault();

    /// <summary>The one satellite that the word means; null, after a fault on the field, if it means none or several.</summary>
    public int? Single(string word, Field field)
    {
        var found = Find(word).Take(6).ToList();
        if (found.Count == 1)
        {
            return found[0];
        }

        var ids = found.Count > 0 ? found.Select(i => Members[i].Id) : Members.Take(6).Select(m => m.Id);
        var examples = string.Join(", ", ids.Select((id, i) => i < 5 ? id : "…"));
        field.Fault(found.Count > 0
            ? $"names {Wording.Quote(word)}, which several satellites are called; it must give the id of one ({examples})."
            : $"names {Wording.Quote(word)}; it must give the id or name of a satellite of the fleet ({examples}).");
        return null;
    }

    private IEnumerable<int> Find(string word)
    {
        var spelling = Spelling(word);
        return _byId.Contains(spelling) ? _byId[spelling] : _byName[spelling];
    }
}
