using System.Text.Json;

namespace OrbitalGrains.Planning.Requests.Fields;

/// <summary>A cursor over one JSON object. The names that are asked of it are the known ones; they ignore letter case.</summary>
internal sealed class FieldSet
{
    public const string UnknownFieldCode = "unknown_field";

    private static readonly HashSet<string> Remarks = new(["about", "description", "$schema"], StringComparer.OrdinalIgnoreCase);

    private readonly OrderedDictionary<string, JsonElement> _values = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _known = new(StringComparer.OrdinalIgnoreCase);

    public FieldSet(Field self)
    {
        Self = self;
        AddMembers("", self);
    }

    /// <summary>The object itself.</summary>
    public Field Self { get; private set; }

    public Findings Findings => Self.Findings;

    public IEnumerable<string> Names => _values.Keys;

    /// <summary>A field under any of its names. Two of them with different values are a fault.</summary>
    public Field this[params ReadOnlySpan<string> names]
    {
        get
        {
            var first = Take(names[0]);
            foreach (var alias in names[1..])
            {
                var next = Take(alias);
                if (!first.IsGiven)
                {
                    first = next.IsGiven ? next : first;
                }
                else if (next.IsGiven && !AreSame(first, next))
                {
                    next.Refuse($"the same as {first.Path}, which is another name for it. Keep one of the two");
                }
            }

            return first;
        }
    }

    /// <summary>Reads an object that needs no second stage.</summary>
    /// <exception cref="RequestException">It has faults.</exception>
    public static (T Result, IReadOnlyList<Warning> Warnings) ReadValid<T>(Field source, Func<FieldSet, T> read)
    {
        var result = source.Object(read);
        source.Findings.ThrowIfFaulty();
        return (result, source.Findings.Warnings);
    }

    /// <summary>Has later messages say whose fields these are.</summary>
    public void BelongTo(string kind, string? id) => Self = id is null ? Self : Self with { Subject = $"{kind} {Wording.Quote(id)}" };

    /// <summary>Makes the fields of an inner object readable as <c>name.field</c>, which is how they may also be written.</summary>
    public void Flatten(string name)
    {
        var inner = Take(name);
        if (inner.IsGiven && !inner.IsObject)
        {
            inner.Refuse("an object");
        }

        AddMembers($"{name}.", inner);
    }

    /// <summary>The one field that is given of several that exclude each other, by its name; a fault if there are more.</summary>
    public (string? Name, Field Field) OneOf(params ReadOnlySpan<string> names)
    {
        (string? Name, Field Field) chosen = default;
        foreach (var name in names)
        {
            var field = Take(name);
            if (field.IsGiven && chosen.Name is not null)
            {
                field.Fault($"is given beside {chosen.Name}. Keep one of the two.");
            }
            else if (field.IsGiven)
            {
                chosen = (name, field);
            }
        }

        return chosen;
    }

    /// <summary>Lets fields pass unread, with no warning.</summary>
    public void Allow(params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            _known.Add(name);
        }
    }

    public void WarnOfUnread()
    {
        Findings.OnObjectRead?.Invoke(Self, _known);
        foreach (var name in _values.Keys.Where(name => !_known.Contains(name) && !Remarks.Contains(name)))
        {
            Findings.Warn(UnknownFieldCode, $".{name}", () =>
                $"{Peek(Wording.Clip(name)).Label} is not a known field; the nearest is {Wording.Nearest(name, _known)}.");
        }
    }

    private static bool AreSame(Field a, Field b) => a.Scalar is { } text ? text == b.Scalar : a.Value.GetRawText() == b.Value.GetRawText();

    private Field Take(string name)
    {
        _known.Add(name);
        return Peek(name);
    }

    private Field Peek(string name) => Self.Inner(name) with { Value = _values.GetValueOrDefault(name) };

    private void AddMembers(string prefix, Field source)
    {
        if (!source.IsObject)
        {
            return;
        }

        foreach (var member in source.Value.EnumerateObject().Where(m => m.Value.ValueKind != JsonValueKind.Null))
        {
            var name = prefix + member.Name.Trim();
            if (!_values.TryAdd(name, member.Value) && !AreSame(Peek(name), Self with { Value = member.Value }))
            {
                Peek(Wording.Clip(name)).Fault("is given twice, with different values. Keep one of the two.");

                // Kept in place, one long value would be read again for each of many short repeats.
                _values[name] = member.Value;
            }
        }
    }
}
