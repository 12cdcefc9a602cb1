using System.CommandLine;
using System.Text.Json;
using System.Text.RegularExpressions;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Cli.Running;

/// <summary>A request's <c>run</c> block with the options laid over it. Each is read as the field that it stands for.</summary>
internal sealed partial class RunOrder
{
    private const string FaultsField = "faults";

    private readonly Dictionary<string, object> _fields;
    private readonly Dictionary<string, string> _optionOfField = [];

    /// <exception cref="Planning.Requests.RequestException">The block is no object, or a fault's JSON cannot be read.</exception>
    public RunOrder(ParseResult parsed, JsonElement? block)
    {
        (_fields, _) = FieldSet.ReadValid(
            new Field(new Findings(), "run", block ?? default),
            fields => fields.Names.ToDictionary(name => name, name => (object)fields[name].Value, StringComparer.OrdinalIgnoreCase));
        Override("speed_multiplier", Speed.Name, parsed.GetValue(Speed));
        Override("on_interrupt", Interrupts.Name, parsed.GetValue(Interrupts));
        Override("mode", Live.Name, parsed.GetValue(Live) ? "live" : null);
        AddFaults(parsed.GetValue(Faults) ?? []);
    }

    public static Option<string[]> Faults { get; } = new("--fault")
    {
        Description = $"A fault to add to the request's: {FaultText.Forms}. "
            + "TYPE is battery, temperature, error, safe, silence, depart or isl_down. May be repeated.",
        HelpName = "fault",
    };

    public static Option<string> Speed { get; } = new("--speed")
    {
        Description = "Mission seconds to a wall second; 0 is as fast as it can go. "
            + "Unless the request says, 'run' takes 0, and 'submit' 100, or 1 for a live run.",
        HelpName = "number",
    };

    public static Option<string> Interrupts { get; } = new("--on-interrupt")
    {
        Description = "Whether an interrupted run holds (the default) or goes on at once.",
        HelpName = "hold|resume",
    };

    public static Option<bool> Live { get; } =
        new("--live") { Description = "Run it on the agents of the request's live fleet, and not in simulation." };

    public JsonElement Block => JsonSerializer.SerializeToElement(_fields);

    /// <summary>The body that deploys a plan with these settings.</summary>
    public byte[] For(string planId) =>
        JsonSerializer.SerializeToUtf8Bytes(new Dictionary<string, object>(_fields, _fields.Comparer) { ["plan_id"] = planId });

    /// <summary>Has a message on these fields name the option, or the field of the request, that the user wrote.</summary>
    public string Blame(string message) => FieldAtLineStart().Replace(message, found =>
    {
        var (field, dot) = (found.Groups["field"].Value, found.Groups["dot"].Value);
        return _optionOfField.TryGetValue(field, out var option) ? option + (dot.Length > 0 ? ": " : "") : $"run.{field}{dot}";
    });

    public List<Warning> Blame(IEnumerable<Warning> warnings) =>
        [.. warnings.Select(warning => warning with { Message = Blame(warning.Message) })];

    [GeneratedRegex(
        @"(?<=^|^Note: )(run\.)?(?<field>speed_multiplier|on_interrupt|mode|faults(\[\d+\])?)(?<dot>\.)?", RegexOptions.Multiline)]
    private static partial Regex FieldAtLineStart();

    private void Override(string field, string option, string? text)
    {
        if (text is not null)
        {
            (_fields[field], _optionOfField[field]) = (text, option);
        }
    }

    private void AddFaults(string[] texts)
    {
        List<JsonElement> faults = _fields.GetValueOrDefault(FaultsField) switch
        {
            JsonElement { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray()],
            JsonElement lone => [lone],
            _ => [],
        };
        foreach (var text in texts)
        {
            _optionOfField[$"{FaultsField}[{faults.Count}]"] = $"{Faults.Name} {Wording.Quote(text)}";
            faults.Add(FaultText.ToJson(text));
            (_fields[FaultsField], _optionOfField[FaultsField]) = (faults, Faults.Name);
        }
    }
}
