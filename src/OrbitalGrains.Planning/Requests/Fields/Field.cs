using System.Globalization;
using System.Text.Json;

namespace OrbitalGrains.Planning.Requests.Fields;

/// <summary>One value of a request, which may be absent. Each reading gives null for an absent value, and for a faulty one.</summary>
/// <param name="Subject">Whose field it is, such as <c>step "detect"</c>.</param>
internal readonly record struct Field(Findings Findings, string Path, JsonElement Value, string? Subject = null)
{
    private const int MaxTextLength = 1000;
    private const int MaxIdLength = 200;

    /// <summary>Null counts as absent.</summary>
    public bool IsGiven => Value.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public bool IsObject => Value.ValueKind == JsonValueKind.Object;

    public string Label => Subject is null ? Path : $"{Path} ({Subject})";

    /// <summary>A text, number or truth value as it was written, less the spaces around it.</summary>
    public string? Scalar => Value.ValueKind switch
    {
        JsonValueKind.String => Value.GetString()!.Trim(),
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => Value.GetRawText(),
        _ => null,
    };

    private string Shown => Value.ValueKind switch
    {
        JsonValueKind.Undefined => "missing",
        JsonValueKind.Object => "an object",
        JsonValueKind.Array => Value.GetArrayLength() == 0 ? "an empty list" : $"a list of {Value.GetArrayLength()}",
        JsonValueKind.String => Wording.Quote(Value.GetString()!),
        _ => Wording.Clip(Value.GetRawText()),
    };

    /// <summary>A field of this object with no value, to lay a fault on.</summary>
    public Field Inner(string name) => this with { Path = Path.Length == 0 ? name : $"{Path}.{name}", Value = default };

    /// <param name="rest">The sentence after the field's name.</param>
    public void Fault(string rest) => Findings.Fault(Path, $"{Label} {rest}");

    /// <param name="wanted">What would be right, to follow "it must be".</param>
    public void Refuse(string wanted) => Fault($"is {Shown}; it must be {wanted}.");

    /// <summary>The same field, after a fault if it is absent.</summary>
    public Field Required(string wanted)
    {
        if (!IsGiven)
        {
            Refuse(wanted);
        }

        return this;
    }

    /// <summary>Warns that a field, if it is given, has no effect.</summary>
    public void Ignore(string why)
    {
        if (IsGiven)
        {
            var label = Label;
            Findings.Warn("ignored_field", $"{Path[(Path.LastIndexOf('.') + 1)..]} {why}", () => $"{label} is ignored: {why}.");
        }
    }

    public double? Number(Bounds bounds)
    {
        if (AsNumber() is { } value && bounds.Holds(value))
        {
            // Adding zero turns -0 into 0.
            return value + 0.0;
        }

        var hint = Scalar?.Contains(',') == true ? ", with a decimal point and no comma" : "";
        return Wrong<double?>(IsGiven ? bounds + hint : "");
    }

    public double? RequiredNumber(Bounds bounds) => (IsGiven ? this : Required(bounds.ToString())).Number(bounds);

    public int? Count(int min, int max = 1000) =>
        AsNumber() is { } value && double.IsInteger(value) && value >= min && value <= max
            ? (int)value
            : Wrong<int?>($"a whole number from {min} to {max}");

    public bool? Flag() => Scalar?.ToLowerInvariant() switch
    {
        "true" or "yes" or "1" => true,
        "false" or "no" or "0" => false,
        _ => Wrong<bool?>("true or false"),
    };

    /// <summary>Free text, put on one line since it is shown in tables and logs. Blank text counts as absent.</summary>
    public string? Text()
    {
        var text = Scalar is { Length: <= MaxTextLength } given ? given : Wrong<string>($"text of at most {MaxTextLength} characters");
        var line = string.Concat((text ?? "").Select(c => char.IsControl(c) ? ' ' : c)).Trim();
        return line.Length > 0 ? line : null;
    }

    public string? Id()
    {
        if (Value.ValueKind == JsonValueKind.Number && Value.TryGetDecimal(out var number) && decimal.IsInteger(number))
        {
            return number.ToString("0", CultureInfo.InvariantCulture);
        }

        return Value.ValueKind is JsonValueKind.String or JsonValueKind.Number
            && Scalar is { Length: > 0 and <= MaxIdLength } id && !id.Any(char.IsControl)
            ? id
            : Wrong<string>($"an id: a number, or one line of 1 to {MaxIdLength} characters");
    }

    public T? Word<T>()
        where T : struct, Enum => AsWord<T>() ?? (IsGiven ? Wrong<T?>(OneOf<T>()) : null);

    /// <summary>The word, with no fault if it is none of the list.</summary>
    public T? AsWord<T>()
        where T : struct, Enum
    {
        var self = this;
        return IsGiven ? Enum.GetValues<T>().Cast<T?>().FirstOrDefault(word => self.Is(word.ToString()!)) : null;
    }

    public T? Choice<T>(IReadOnlyList<T> choices, Func<T, string> wordOf)
        where T : class
    {
        var self = this;
        return choices.FirstOrDefault(choice => self.Is(wordOf(choice))) ?? Wrong<T>(OneOf(choices.Select(wordOf)));
    }

    /// <summary>Whether the value is this word, whatever its letter case and whatever joins its parts.</summary>
    public bool Is(string word) => Scalar is { Length: <= MaxIdLength } text && Squeeze(text).SequenceEqual(Squeeze(word));

    /// <summary>The entries of a list. A lone value counts as a list of one, and a null entry as no entry.</summary>
    public IReadOnlyList<Field> List(int most)
    {
        if (Value.ValueKind != JsonValueKind.Array)
        {
            return IsGiven ? [this] : [];
        }

        if (Value.GetArrayLength() > most)
        {
            Refuse($"a list of at most {most}");
            return [];
        }

        var self = this;
        var entries = Value.EnumerateArray().Select((item, i) => self with { Path = $"{self.Path}[{i}]", Value = item });
        return [.. entries.Where(entry => entry.IsGiven)];
    }

    /// <summary>Reads an object, and then warns of the fields that were not asked for. An absent object has no fields.</summary>
    public T Object<T>(Func<FieldSet, T> read)
    {
        // What a value that is no object lacks would only repeat its one fault.
        var fields = new FieldSet(IsObject || !IsGiven ? this : this with { Findings = new() });
        if (!IsObject)
        {
            Wrong<object>("an object");
        }

        var result = read(fields);
        fields.WarnOfUnread();
        return result;
    }

    public static string OneOf<T>()
        where T : struct, Enum => OneOf(Enum.GetValues<T>().Select(Json.Word));

    private static string OneOf(IEnumerable<string> words) => $"one of {string.Join(", ", words)}";

    private static IEnumerable<char> Squeeze(string word) => word.Where(c => c is not ('_' or '-' or ' ')).Select(char.ToLowerInvariant);

    private double? AsNumber() => double.TryParse(Scalar, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;

    private T? Wrong<T>(string wanted)
    {
        if (IsGiven)
        {
            Refuse(wanted);
        }

        return default;
    }
}
